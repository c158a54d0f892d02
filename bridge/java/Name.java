package gamapar;

/**
 * A name of local variables. GAML looks one up in the blocks that are running, the callers' included,
 * from the innermost. So the name itself holds the innermost value, and the machine those that it hides.
 */
final class Name {
	final String text;
	Object value;
	/** How many bindings the machine had once this one was made, or 0 if there is none. */
	int depth;
	/** Its value as the element of an iterator, which GAML keeps apart. */
	Object element;

	Name(String text) {
		this.text = text;
	}
}
