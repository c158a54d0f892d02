package gamapar;

import gama.core.metamodel.shape.GamaPoint;
import gama.core.util.IMap;
import gama.gaml.types.IContainerType;
import gama.gaml.types.Types;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** An agent's attributes, in an array in place of GAMA's hash table. To GAMA's own code it is still a map. */
final class Slots extends AbstractMap<String, Object> implements IMap<String, Object> {
	/** Stands for nil, since null is an attribute that the agent does not have yet. */
	static final Object NIL = new Object();

	final Layout layout;
	private Object[] values;

	/** Where its species' {@link Lattice} has the agent, or null. */
	Lattice.Cell cell;
	int rank;
	/** The middle of a shape that never changes, once it has been worked out. */
	GamaPoint centre;

	Slots(Layout layout) {
		this.layout = layout;
		values = new Object[layout.stored.size()];
	}

	/** Gives a value, NIL or null. */
	Object at(int slot) {
		return slot < values.length ? values[slot] : null;
	}

	/** Draws the array towards the processor's cache, and gives a number that means nothing. */
	int warm() {
		return values.length == 0 || values[values.length - 1] == null ? 0 : 1;
	}

	void set(int slot, Object value) {
		if (slot >= values.length) {
			values = Arrays.copyOf(values, layout.stored.size());
		}
		values[slot] = value == null ? NIL : value;
	}

	private Object find(Object name) {
		Attribute attribute = layout.known(name);
		return attribute == null ? null : at(attribute.slot);
	}

	@Override
	public Object get(Object name) {
		Object value = find(name);
		return value == NIL ? null : value;
	}

	@Override
	public boolean containsKey(Object name) {
		return find(name) != null;
	}

	@Override
	public Object put(String name, Object value) {
		int slot = layout.slotFor(name);
		Object old = at(slot);
		set(slot, value);
		return old == NIL ? null : old;
	}

	@Override
	public Object remove(Object name) {
		Object old = find(name);
		if (old != null) {
			values[layout.known(name).slot] = null;
		}
		return old == NIL ? null : old;
	}

	@Override
	public void clear() {
		Arrays.fill(values, null);
	}

	@Override
	public Set<Map.Entry<String, Object>> entrySet() {
		List<Map.Entry<String, Object>> entries = new ArrayList<>(values.length);
		for (int slot = 0; slot < values.length; slot++) {
			if (values[slot] != null) {
				entries.add(new SimpleImmutableEntry<>(layout.stored.get(slot).name, values[slot] == NIL ? null : values[slot]));
			}
		}
		return new java.util.AbstractSet<>() {
			@Override
			public java.util.Iterator<Map.Entry<String, Object>> iterator() {
				return Collections.unmodifiableList(entries).iterator();
			}

			@Override
			public int size() {
				return entries.size();
			}
		};
	}

	@Override
	public boolean isOrdered() {
		return true;
	}

	@Override
	public IContainerType<?> getGamlType() {
		return Types.MAP.of(Types.STRING, Types.NO_TYPE);
	}
}
