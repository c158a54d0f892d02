package gamapar;

import gama.core.metamodel.agent.IAgent;
import gama.core.metamodel.shape.IShape;
import gama.core.metamodel.topology.graph.GamaSpatialGraph;
import gama.core.runtime.IScope;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Chooses the roads between two places on a network, as package graph does in Go. */
final class Planner {
	private static final Nearest.Sighting NO_ROAD = new Nearest.Sighting(Collections.singletonList(null), 0, null);

	private final Network network;
	private final Nearest nearest;
	private final Atlas atlas;

	private Planner(Network network, Nearest nearest) {
		this.network = network;
		this.nearest = nearest;
		atlas = new Atlas(network);
	}

	/** Returns null if the graph is GAMA's to search. */
	static Planner of(IScope scope, GamaSpatialGraph graph, List<?> frozen) {
		Network network = scope.getSimulation().getTopology().isTorus() ? null : Network.of(graph, frozen);
		Nearest nearest = network == null ? null : Nearest.of(scope, network);
		return nearest == null ? null : new Planner(network, nearest);
	}

	/** An end of a path, at a node or else on one of some roads. */
	private record End(IShape shape, Network.Node node, Nearest.Sighting on) {}

	/** The strides that a move may be, by the roads that its ends are taken to be on. Nothing has been drawn yet. */
	record Choice(List<Stride> strides, End source, End target, Nearest nearest) {
		static Choice of(Stride stride) {
			End nowhere = new End(null, null, NO_ROAD);
			return new Choice(List.of(stride), nowhere, nowhere, null);
		}

		Stride take(IScope scope) {
			for (Stride other : strides) {
				if (!other.isLike(strides.get(0))) {
					int first = nearest.draw(scope, source.shape, source.on);
					return strides.get(first * target.on.roads().size() + nearest.draw(scope, target.shape, target.on));
				}
			}
			Nearest.skip(scope, source.on.draws() + target.on.draws());
			return strides.get(0);
		}

		/** Reports whether GAMA's own move, with so many draws, was one of these. */
		boolean allows(IScope scope, IAgent agent, int draws) {
			return draws == source.on.draws() + target.on.draws() && strides.stream().anyMatch(stride -> stride.describes(scope, agent));
		}
	}

	/** Returns null if GAMA must make the move. */
	Choice plan(IScope scope, IAgent agent, IShape goal, double reach, Map<?, ?> weights) {
		if (agent.getLocation().z != 0 || goal.getLocation().z != 0) {
			return null;
		}
		try {
			// Agents are told from vertices that are agents by who they are, and all else by place.
			boolean byPlace = !network.ofAgents || !(goal instanceof IAgent);
			End source = end(agent, byPlace, false), target = end(goal, byPlace, true);
			List<Stride> strides = new ArrayList<>(2);
			for (Network.Road first : source.on.roads()) {
				for (Network.Road last : target.on.roads()) {
					List<Network.Road> roads = source.node != null && target.node != null ? atlas.route(scope, source.node, target.node)
							: network.graph.isDirected() ? oneWay(scope, source, first, target, last) : twoWay(scope, source, first, target, last);
					strides.add(roads.isEmpty() ? Stride.NONE
							: new Course(roads, network.graph.isDirected(), source.shape, target.shape).advance(agent.getLocation(), reach, weights));
				}
			}
			return new Choice(strides, source, target, nearest);
		} catch (Course.Doubt doubt) {
			return null;
		}
	}

	private End end(IShape shape, boolean byPlace, boolean lasting) {
		Network.Node node = network.nodeAt(shape.getLocation());
		if (node != null && (byPlace || node.shape == shape)) {
			return new End(node.shape, node, NO_ROAD);
		}
		return new End(shape, null, lasting ? nearest.recall(shape) : nearest.to(shape));
	}

	/** The nodes by which an end may be left or reached, with what each adds to a route. */
	private record Gates(Network.Node[] nodes, double[] costs) {
		static Gates of(End end, Network.Road road) {
			if (road == null) {
				return new Gates(new Network.Node[] {end.node}, new double[1]);
			}
			Gates gates = new Gates(new Network.Node[] {road.from, road.to}, new double[2]);
			for (int i = 0; i < 2 && road.span != 0; i++) {
				gates.costs[i] = road.weight * end.shape.euclidianDistanceTo(gates.nodes[i].at) / road.span;
			}
			return gates;
		}

		boolean isOtherOn(int i, Network.Road road) {
			return nodes.length == 2 && road.touches(nodes[1 - i]);
		}
	}

	/** Returns the best of the routes between the gates of two ends. */
	private List<Network.Road> twoWay(IScope scope, End source, Network.Road first, End target, Network.Road last) {
		Gates from = Gates.of(source, first), to = Gates.of(target, last);
		boolean[][] covered = new boolean[2][2];
		List<Network.Road> best = null;
		double least = Double.MAX_VALUE;
		for (int j = 0; j < to.nodes.length; j++) {
			for (int i = 0; i < from.nodes.length; i++) {
				if (covered[i][j]) {
					continue;
				}
				List<Network.Road> route = atlas.route(scope, from.nodes[i], to.nodes[j]);
				double cost = from.nodes[i] == to.nodes[j] ? from.costs[i] + to.costs[j] : cost(route, from, i, to, j, covered);
				if (cost < least) {
					best = route;
					least = cost;
				}
			}
		}
		if (best == null) {
			return List.of();
		}
		List<Network.Road> roads = new ArrayList<>(best.size() + 2);
		if (first != null && (best.isEmpty() || best.get(0) != first)) {
			roads.add(first);
		}
		roads.addAll(best);
		if (last != null && (roads.isEmpty() || roads.get(roads.size() - 1) != last)) {
			roads.add(last);
		}
		return roads;
	}

	/** A route whose first or last road touches the other gate also stands for the route through that gate, if that is yet to be tried. */
	private static double cost(List<Network.Road> route, Gates from, int i, Gates to, int j, boolean[][] covered) {
		if (route.isEmpty()) {
			return Double.MAX_VALUE;
		}
		Network.Road first = route.get(0), last = route.get(route.size() - 1);
		double[] out = from.costs, in = to.costs;
		double whole = weight(route) + out[i] + in[j], cost = whole;
		boolean sooner = from.isOtherOn(i, first), earlier = to.isOtherOn(j, last);
		if (out.length == 1 || in.length == 1) {
			covered[1][0] = sooner;
			covered[0][1] = earlier;
			return cost;
		} else if (first == last && (i != 0 || j != 1)) {
			return cost;
		}
		if (sooner && i == 0) {
			covered[1][j] = true;
			cost = Math.min(cost, whole - out[i] - first.weight + out[1]);
		}
		if (earlier && j == 0) {
			covered[i][1] = true;
			cost = Math.min(cost, whole - in[j] - last.weight + in[1]);
		}
		if (sooner && earlier && j == 0) {
			covered[1 - i][1] = true;
			cost = Math.min(cost, whole - out[i] - first.weight - in[j] - last.weight + out[1 - i] + in[1]);
		}
		return cost;
	}

	private static double weight(List<Network.Road> route) {
		double weight = 0;
		for (Network.Road road : route) {
			weight += road.weight;
		}
		return weight;
	}

	/** Returns the lightest route in a directed graph. */
	private List<Network.Road> oneWay(IScope scope, End source, Network.Road first, End target, Network.Road last) {
		List<Network.Road> best = List.of();
		double least = Double.MAX_VALUE;
		for (Network.Road out : ways(source, first, first)) {
			for (Network.Road in : ways(target, last, first)) {
				List<Network.Road> roads = through(scope, source, out, target, in);
				if (!roads.isEmpty() && weight(roads) < least) {
					best = roads;
					least = weight(roads);
				}
			}
		}
		return best;
	}

	/** An end may also use the road that runs against its own. For both ends, that must be no farther than the source's road. */
	private List<Network.Road> ways(End end, Network.Road own, Network.Road sources) {
		Network.Road against = own == null || sources == null ? null : network.roadOf(network.graph.getEdge(own.to.shape, own.from.shape));
		return against != null && distance(against, end.shape) <= distance(sources, end.shape) ? List.of(own, against) : Collections.singletonList(own);
	}

	private static double distance(Network.Road road, IShape shape) {
		return road.points != null && shape.isPoint() ? Course.distance(road.points, shape.getLocation()) : road.shape.euclidianDistanceTo(shape);
	}

	private List<Network.Road> through(IScope scope, End source, Network.Road first, End target, Network.Road last) {
		if (first != null && first == last) {
			if (first.points == null) {
				throw new Course.Doubt();
			} else if (source.shape.euclidianDistanceTo(first.points[0]) < target.shape.euclidianDistanceTo(first.points[0])) {
				return List.of(first);
			}
		}
		Network.Node from = first == null ? source.node : first.to, to = last == null ? target.node : last.from;
		List<Network.Road> roads = new ArrayList<>(atlas.route(scope, from, to));
		if (roads.isEmpty() && from != to) {
			return roads;
		}
		if (first != null) {
			roads.add(0, first);
		}
		if (last != null) {
			roads.add(last);
		}
		return roads;
	}
}
