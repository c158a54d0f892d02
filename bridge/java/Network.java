package gamapar;

import gama.core.metamodel.agent.IAgent;
import gama.core.metamodel.shape.GamaPoint;
import gama.core.metamodel.shape.IShape;
import gama.core.metamodel.topology.graph.GamaSpatialGraph;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;

/** A flat graph that no longer changes, laid out for searching. */
final class Network {
	final GamaSpatialGraph graph;
	final List<Node> nodes = new ArrayList<>();
	final List<Road> roads = new ArrayList<>();
	/** Its vertices are agents, and not points. */
	boolean ofAgents;
	private final Map<Place, Node> byPlace = new HashMap<>();
	private final Map<Object, Road> byEdge = new IdentityHashMap<>();

	record Place(double x, double y, double z) {
		static Place of(GamaPoint p) {
			return new Place(p.x + 0.0, p.y + 0.0, p.z + 0.0); // a zero has no sign
		}
	}

	static final class Node {
		int number;
		IShape shape;
		GamaPoint at;
		/** The roads by which it is left and reached, in the graph's order. */
		Road[] out, in;
	}

	static final class Road {
		int number;
		IShape shape;
		Node from, to;
		double weight, length;
		/** The distance between its nodes. */
		double span;
		Envelope box;
		/** Its points each way, or null unless it is one line that does not close. */
		GamaPoint[] points, back;

		Node beyond(Node node) {
			return node == from ? to : from;
		}

		boolean touches(Node node) {
			return node == from || node == to;
		}

		/** Is false only of a point that surely is no place to leave it. */
		boolean isNear(GamaPoint p) {
			return p.x > box.getMinX() - 1 && p.x < box.getMaxX() + 1 && p.y > box.getMinY() - 1 && p.y < box.getMaxY() + 1;
		}
	}

	private Network(GamaSpatialGraph graph) {
		this.graph = graph;
	}

	/** Returns null for a graph of another sort, or with agents of a species that is not among the frozen. */
	static Network of(GamaSpatialGraph graph, List<?> frozen) {
		Network network = new Network(graph);
		for (IShape vertex : graph.vertexSet()) {
			if (!stays(vertex, frozen) || !network.add(vertex)) {
				return null;
			}
		}
		for (Object edge : graph.edgeSet()) {
			if (!(edge instanceof IShape line) || !stays(line, frozen) || !network.pave(line)) {
				return null;
			}
		}
		for (Node node : network.nodes) {
			node.out = network.roadsOf(graph.outgoingEdgesOf(node.shape)).toArray(Road[]::new);
			node.in = network.roadsOf(graph.incomingEdgesOf(node.shape)).toArray(Road[]::new);
		}
		return network.roads.isEmpty() ? null : network;
	}

	private static boolean stays(IShape shape, List<?> frozen) {
		IAgent owner = shape.getAgent();
		return owner == null || !owner.dead() && frozen.contains(owner.getSpeciesName());
	}

	private boolean add(IShape vertex) {
		Node node = new Node();
		node.number = nodes.size();
		node.shape = vertex;
		node.at = vertex.getLocation();
		ofAgents = nodes.isEmpty() ? vertex instanceof IAgent : ofAgents;
		nodes.add(node);
		return (ofAgents ? vertex instanceof IAgent : vertex instanceof GamaPoint) && node.at.z == 0 && byPlace.put(Place.of(node.at), node) == null;
	}

	private boolean pave(IShape edge) {
		Road road = new Road();
		road.number = roads.size();
		road.shape = edge;
		road.from = nodeOf(graph.getEdgeSource(edge));
		road.to = nodeOf(graph.getEdgeTarget(edge));
		road.weight = graph.getEdgeWeight(edge);
		Geometry line = edge.getInnerGeometry();
		if (road.from == null || road.to == null || !(road.weight >= 0 && road.weight < 1e100) || graph.containsVertex(edge) || line == null || line.isEmpty()) {
			return false;
		}
		road.length = edge.getGeometry().getPerimeter();
		road.span = road.from.at.distance3D(road.to.at);
		road.box = line.getEnvelopeInternal();
		Coordinate[] all = line.getCoordinates();
		GamaPoint[] points = new GamaPoint[all.length], back = new GamaPoint[all.length];
		for (int i = 0; i < all.length; i++) {
			if (Double.doubleToRawLongBits(all[i].z) != 0) {
				return false;
			}
			points[i] = back[all.length - 1 - i] = new GamaPoint(all[i]);
		}
		if (line.getClass() == LineString.class && !points[0].equals(back[0])) {
			road.points = points;
			road.back = back;
		}
		roads.add(road);
		byEdge.put(edge, road);
		return true;
	}

	private Node nodeOf(Object vertex) {
		Node node = vertex instanceof IShape shape ? nodeAt(shape.getLocation()) : null;
		return node != null && node.shape == vertex ? node : null;
	}

	Node nodeAt(GamaPoint p) {
		return byPlace.get(Place.of(p));
	}

	/** Returns null for null. */
	Road roadOf(Object edge) {
		return byEdge.get(edge);
	}

	List<Road> roadsOf(Collection<?> edges) {
		List<Road> found = new ArrayList<>(edges.size());
		for (Object edge : edges) {
			found.add(byEdge.get(edge));
		}
		return found;
	}
}
