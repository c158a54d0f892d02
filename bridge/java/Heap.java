package gamapar;

/**
 * A pairing heap of small numbers, by keys that are kept elsewhere. Of two equal keys, the one that was
 * the root stays it, and children are paired from the newest: that is the order of the heap in GAMA's search.
 */
final class Heap {
	private static final int NONE = -1;

	private final double[] keys;
	/** By item: its newest child, the next older of its siblings, and the newer one or else its parent. */
	private final int[] child, next, previous;
	private int root = NONE;

	Heap(double[] keys) {
		this.keys = keys;
		child = new int[keys.length];
		next = new int[keys.length];
		previous = new int[keys.length];
	}

	void clear() {
		root = NONE;
	}

	boolean isEmpty() {
		return root == NONE;
	}

	double least() {
		return keys[root];
	}

	void add(int item) {
		child[item] = NONE;
		root = link(root, item);
	}

	/** Follows a fall of an item's key. */
	void lift(int item) {
		if (item == root) {
			return;
		}
		int before = previous[item], after = next[item];
		if (after != NONE) {
			previous[after] = before;
		}
		(child[before] == item ? child : next)[before] = after;
		root = link(root, item);
	}

	int take() {
		int taken = root, pairs = NONE;
		for (int first = child[root]; first != NONE;) {
			int second = next[first], rest = second == NONE ? NONE : next[second], pair = second == NONE ? first : link(first, second);
			next[pair] = pairs;
			pairs = pair;
			first = rest;
		}
		for (root = NONE; pairs != NONE;) {
			int pair = pairs;
			pairs = next[pair];
			root = link(root, pair);
		}
		return taken;
	}

	private int link(int a, int b) {
		if (a == NONE) {
			return b;
		}
		int parent = keys[a] <= keys[b] ? a : b, other = a + b - parent;
		next[other] = child[parent];
		previous[other] = parent;
		if (child[parent] != NONE) {
			previous[child[parent]] = other;
		}
		child[parent] = other;
		return parent;
	}
}
