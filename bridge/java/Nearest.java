package gamapar;

import gama.core.metamodel.agent.IAgent;
import gama.core.metamodel.shape.GamaPoint;
import gama.core.metamodel.shape.IShape;
import gama.core.metamodel.topology.CompoundSpatialIndex;
import gama.core.metamodel.topology.GamaQuadTree;
import gama.core.metamodel.topology.ITopology;
import gama.core.runtime.IScope;
import gama.gaml.operators.Maths;
import gama.gaml.species.ISpecies;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.index.hprtree.HPRtree;

/**
 * Finds the roads that GAMA may take for the nearest to a shape. If the roads are agents it shuffles
 * those that it looks at, so this also counts its draws. Package space has the same in Go.
 */
final class Nearest {
	/** With more roads than this, GAMA first looks at all within a radius. */
	private static final int MANY = 1000, REMEMBERED = 200_000;
	private static final Field REACHES = Hidden.field(CompoundSpatialIndex.class, "steps"), INDEXES = Hidden.field(CompoundSpatialIndex.class, "spatialIndexes");
	private static final Field ROOT = Hidden.field(GamaQuadTree.class, "root");
	private static final Field BOUNDS = Hidden.field(ROOT.getType(), "bounds"), OBJECTS = Hidden.field(ROOT.getType(), "objects");
	private static final List<Field> QUARTERS = Stream.of("nw", "ne", "sw", "se").map(name -> Hidden.field(ROOT.getType(), name)).toList();

	/** The roads are equally near, and the draws decide among them. Shape is null for a point. */
	record Sighting(List<Network.Road> roads, int draws, Geometry shape) {}

	private final Network network;
	private final HPRtree index = new HPRtree();
	private final Map<Network.Place, Sighting> targets = new HashMap<>();
	/** The part of the plane in which GAMA's index finds anything, or null if the roads are not in it. */
	private Envelope indexed;
	/** Some road is not wholly within that. */
	private boolean protrudes;
	private final double radius, size;

	private Nearest(IScope scope, Network network) {
		this.network = network;
		int count = network.roads.size();
		radius = count > MANY ? Math.sqrt(scope.getSimulation().getArea()) / count * 100 : 0;
		Envelope all = new Envelope();
		for (Network.Road road : network.roads) {
			index.insert(road.box, road);
			all.expandToInclude(road.box);
		}
		if (network.graph.isAgentEdge()) {
			all = scope.getSimulation().getEnvelope();
		}
		size = Math.max(all.getWidth(), all.getHeight());
	}

	/** Returns null if GAMA's search is not known. */
	static Nearest of(IScope scope, Network network) {
		Nearest nearest = new Nearest(scope, network);
		return nearest.size > 0 && (!network.graph.isAgentEdge() || nearest.inspect(scope)) ? nearest : null;
	}

	/** Reports whether GAMA's index has the roads in one tree, and each only where it now is. */
	private boolean inspect(IScope scope) {
		Object all = scope.getSimulation().getTopology().getSpatialIndex();
		ISpecies declared = network.graph.getSpecies(), species = network.roads.get(0).shape instanceof IAgent first ? first.getSpecies() : null;
		if (declared == null || species == null || declared != species && !species.extendsSpecies(declared) || declared.getName().equals("agent")
				|| declared.getSubSpecies(scope).stream().anyMatch(ISpecies::isGrid) || Hidden.<double[]>get(REACHES, all)[5] != size) {
			return false;
		}
		Object tree = Hidden.<Map<?, ?>>get(INDEXES, all).get(species);
		if (tree instanceof Lattice lattice) {
			tree = lattice.tree();
		}
		if (tree != null && tree.getClass().getEnclosingClass() == GamaQuadTree.class) { // which synchronises it
			tree = Hidden.get(Hidden.field(tree.getClass(), "quadtree"), tree);
		}
		if (!(tree instanceof GamaQuadTree)) {
			return false;
		}
		Object root = Hidden.get(ROOT, tree);
		indexed = Hidden.get(BOUNDS, root);
		protrudes = network.roads.stream().anyMatch(road -> !indexed.covers(road.box));
		boolean[] found = new boolean[network.roads.size()];
		return inspect(root, found) && network.roads.stream().allMatch(road -> found[road.number] || !indexed.intersects(road.box));
	}

	private boolean inspect(Object node, boolean[] found) {
		for (Map.Entry<?, ?> entry : Hidden.<Map<?, ?>>get(OBJECTS, node).entrySet()) {
			Network.Road road = network.roadOf(entry.getKey());
			if (road != null && !(found[road.number] = entry.getValue() instanceof Envelope box && box.covers(road.box) && road.box.covers(new Envelope(box)))) {
				return false;
			}
		}
		for (Field quarter : QUARTERS) {
			Object part = Hidden.get(quarter, node);
			if (part != null && !inspect(part, found)) {
				return false;
			}
		}
		return true;
	}

	/** As of, for a shape that is likely to be asked about again. */
	Sighting recall(IShape shape) {
		Network.Place place = Network.Place.of(shape.getLocation());
		Sighting known = targets.get(place);
		if (known == null || (known.shape == null ? !shape.isPoint() : !known.shape.equalsExact(shape.getInnerGeometry()))) {
			if (targets.size() > REMEMBERED) {
				targets.clear();
			}
			known = to(shape);
			targets.put(place, known = new Sighting(known.roads, known.draws, shape.isPoint() ? null : shape.getInnerGeometry().copy()));
		}
		return known;
	}

	Sighting to(IShape shape) {
		GamaPoint at = shape.getLocation();
		Envelope box = shape.isPoint() ? new Envelope(at) : shape.getInnerGeometry().getEnvelopeInternal();
		if (shape.getAgent() != null && network.roadOf(shape.getAgent()) != null || !shape.isPoint() && shape.getEnvelope().getDepth() != 0) {
			throw new Course.Doubt(); // a road does not find itself
		}
		int draws = 0;
		if (indexed != null && radius > 0) {
			Look look = new Look(shape, box, radius, true);
			draws = shuffling(look.seen) + shuffling(look.within);
			if (look.within > 0) {
				return new Sighting(look.nearest, draws, null);
			}
		}
		for (double reach : new double[] {size / 100, size / 50, size / 20, size / 10, size / 2, size, size * Math.sqrt(2)}) {
			Look look = new Look(shape, box, reach, false);
			draws += indexed == null ? 0 : shuffling(look.seen);
			if (look.least < reach) {
				look.nearest.sort((a, b) -> a.number - b.number);
				return new Sighting(indexed == null ? look.nearest.subList(0, 1) : look.nearest, draws, null);
			}
		}
		throw new Course.Doubt();
	}

	private static int shuffling(int count) {
		return count > 1 ? count : 0;
	}

	/** One search of the index, in a square around a circle. */
	private final class Look {
		final List<Network.Road> nearest = new ArrayList<>(2);
		double least = Double.MAX_VALUE;
		/** The roads in the square, and if it counts, those in the circle. */
		int seen, within;

		Look(IShape shape, Envelope box, double reach, boolean counts) {
			Envelope window = new Envelope(box);
			window.expandBy(reach * Maths.SQRT2);
			GamaPoint point = shape.isPoint() ? shape.getLocation() : null;
			double blur = 1e-9 * (Math.abs(box.getMaxX()) + Math.abs(box.getMaxY()) + size);
			index.query(window, item -> {
				Network.Road road = (Network.Road) item;
				if (protrudes && !indexed.intersects(window.intersection(road.box))) {
					throw new Course.Doubt();
				}
				seen++;
				double across = Math.max(0, Math.max(road.box.getMinX() - box.getMaxX(), box.getMinX() - road.box.getMaxX()));
				double down = Math.max(0, Math.max(road.box.getMinY() - box.getMaxY(), box.getMinY() - road.box.getMaxY()));
				double gap = Math.sqrt(across * across + down * down) - blur;
				if (gap > reach || gap > least && !counts) {
					return;
				} else if (gap > least && point != null && road.points != null
						&& Math.min(point.distance3D(road.points[0]), point.distance3D(road.back[0])) < reach - blur) {
					within++;
					return;
				}
				double d = point != null && road.points != null ? Course.distance(road.points, point) : shape.euclidianDistanceTo(road.shape);
				within += d <= reach ? 1 : 0;
				if (d < least) {
					least = d;
					nearest.clear();
				}
				if (d == least) {
					nearest.add(road);
				}
			});
		}
	}

	/** Has GAMA's own search, with its draws, choose among the roads of a sighting. */
	int draw(IScope scope, IShape shape, Sighting among) {
		if (among.roads.size() == 1) {
			skip(scope, among.draws);
			return 0;
		}
		ITopology space = scope.getSimulation().getTopology();
		if (radius > 0) {
			for (IAgent near : space.getNeighborsOf(scope, shape, radius, network.graph)) {
				if (among.roads.contains(network.roadOf(near))) {
					return among.roads.indexOf(network.roadOf(near));
				}
			}
		}
		return among.roads.indexOf(network.roadOf(space.getAgentClosestTo(scope, shape, network.graph)));
	}

	static void skip(IScope scope, int draws) {
		for (int i = 0; i < draws; i++) {
			scope.getRandom().next();
		}
	}
}
