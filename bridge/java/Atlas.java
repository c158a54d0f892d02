package gamapar;

import gama.core.runtime.IScope;
import gama.core.util.graph.PathComputer;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The routes between the nodes of a network, as GAMA finds them with its cache turned off. No route
 * depends on what is kept here.
 *
 * <p>A route that is shorter than all others, by more than any rounding, comes from a tree of all
 * the routes to its end. Any other depends on the order of GAMA's search.
 */
final class Atlas {
	/** The most nodes in all trees, and the most roads in all other routes: 64 MiB and about as much. */
	private static final int BRANCHES = 16 << 20, KEPT = 8 << 20;
	private static final Field MATRIX = Hidden.field(PathComputer.class, "shortestPathMatrix"), ALGORITHM = Hidden.field(PathComputer.class, "pathFindingAlgo");
	/** What a tree has for a node with no way to its end, and with several. */
	private static final int NO_WAY = -1, TIED = -2;

	private final Network network;
	/** By end: the road by which each node is left. */
	private final int[][] trees;
	private final Map<Long, List<Network.Road>> others = new HashMap<>();
	private long branches, kept;
	private final Front forward, backward;
	/** GAMA's search always finds a shortest route; and it goes from both ends in the way of meet. */
	private boolean exact, meets;
	private int trials = Routes.TRIALS;

	Atlas(Network network) {
		this.network = network;
		trees = new int[network.nodes.size()][];
		forward = new Front(true);
		backward = new Front(false);
		PathComputer<?, ?> computer = network.graph.getPathComputer();
		if (Hidden.get(MATRIX, computer) == null) {
			String algorithm = Hidden.<Enum<?>>get(ALGORITHM, computer).name();
			meets = algorithm.equals("BidirectionalDijkstra");
			exact = meets || algorithm.equals("Dijkstra") || algorithm.equals("BellmannFord");
		}
	}

	/** Returns a list that must not be changed. It is empty if there is no way. */
	List<Network.Road> route(IScope scope, Network.Node from, Network.Node to) {
		if (from == to) {
			return List.of();
		}
		int[] tree = exact ? tree(to) : null;
		if (tree != null && tree[from.number] != TIED) {
			List<Network.Road> route = new ArrayList<>(32);
			for (Network.Node at = from; tree[at.number] >= 0; at = route.get(route.size() - 1).beyond(at)) {
				route.add(network.roads.get(tree[at.number]));
			}
			return route;
		}
		long pair = (long) from.number * trees.length + to.number;
		List<Network.Road> route = others.get(pair);
		if (route == null) {
			route = List.copyOf(search(scope, from, to));
			if ((kept += route.size() + 20) > KEPT) {
				others.clear();
				kept = 0;
			}
			others.put(pair, route);
		}
		return route;
	}

	@SuppressWarnings("unchecked")
	private List<Network.Road> search(IScope scope, Network.Node from, Network.Node to) {
		if (meets && trials <= 0) {
			return meet(from, to);
		}
		List<Network.Road> route = network.roadsOf(network.graph.getPathComputer().computeBestRouteBetween(scope, from.shape, to.shape));
		if (route.contains(null)) {
			throw new Course.Doubt();
		} else if (meets) {
			trials--;
			meets = route.equals(meet(from, to));
		}
		return route;
	}

	/** Returns null once the trees have all their memory. */
	private int[] tree(Network.Node to) {
		if (trees[to.number] == null && (branches += trees.length) <= BRANCHES) {
			trees[to.number] = grow(to);
		}
		return trees[to.number];
	}

	private int[] grow(Network.Node to) {
		int[] tree = new int[trees.length];
		Arrays.fill(tree, NO_WAY);
		List<Network.Node> settled = new ArrayList<>();
		for (backward.begin(to); !backward.heap.isEmpty();) {
			settled.add(backward.settle(null));
		}
		for (Network.Node node : settled.subList(1, settled.size())) {
			Network.Road way = backward.by[node.number];
			boolean tied = tree[way.beyond(node).number] == TIED;
			// A search adds up the whole of a route, in any order, so the longest bounds its rounding.
			double limit = backward.distance(node) + 1e-10 * backward.distance(settled.get(settled.size() - 1));
			for (Network.Road other : node.out) {
				tied |= other != way && other.weight + backward.distance(other.beyond(node)) <= limit;
			}
			tree[node.number] = tied ? TIED : way.number;
		}
		return tree;
	}

	/** The shortest way that a search from both ends has yet seen. */
	private double best;
	private Network.Node meeting;

	/** Dijkstra's search from both ends in turn, which breaks ties as GAMA's does. */
	private List<Network.Road> meet(Network.Node from, Network.Node to) {
		forward.begin(from);
		backward.begin(to);
		best = Double.POSITIVE_INFINITY;
		meeting = null;
		for (Front front = forward; !forward.heap.isEmpty() && !backward.heap.isEmpty()
				&& forward.heap.least() + backward.heap.least() < best; front = front.opposite()) {
			front.settle(front.opposite());
		}
		List<Network.Road> route = new ArrayList<>();
		if (meeting != null) {
			forward.retrace(meeting, route);
			Collections.reverse(route);
			backward.retrace(meeting, route);
		}
		return route;
	}

	/** A search that spreads from one node. */
	private final class Front {
		final boolean onwards;
		final Network.Road[] by = new Network.Road[trees.length];
		private final double[] distances = new double[trees.length];
		final Heap heap = new Heap(distances);
		/** By node: the number of the last search that has reached it. */
		private final long[] reached = new long[trees.length];
		private long searches;

		Front(boolean onwards) {
			this.onwards = onwards;
		}

		Front opposite() {
			return onwards ? backward : forward;
		}

		void begin(Network.Node node) {
			searches++;
			heap.clear();
			reach(node, null, 0);
		}

		double distance(Network.Node node) {
			return reached[node.number] == searches ? distances[node.number] : Double.POSITIVE_INFINITY;
		}

		private void reach(Network.Node node, Network.Road road, double distance) {
			int n = node.number;
			if (distance < distance(node)) {
				distances[n] = distance;
				by[n] = road;
				if (reached[n] == searches) {
					heap.lift(n);
				} else {
					heap.add(n);
				}
				reached[n] = searches;
			}
		}

		/** Takes the nearest node that is left, and notes where that leads to another front, if there is one. */
		Network.Node settle(Front other) {
			Network.Node node = network.nodes.get(heap.take());
			for (Network.Road road : onwards ? node.out : node.in) {
				Network.Node next = road.beyond(node);
				double distance = distances[node.number] + road.weight;
				reach(next, road, distance);
				if (other != null && distance + other.distance(next) < best) {
					best = distance + other.distance(next);
					meeting = next;
				}
			}
			return node;
		}

		void retrace(Network.Node from, List<Network.Road> route) {
			for (Network.Node at = from; by[at.number] != null; at = by[at.number].beyond(at)) {
				route.add(by[at.number]);
			}
		}
	}
}
