package gamapar;

import gama.core.metamodel.agent.AbstractAgent;
import gama.core.util.GamaList;
import gama.core.util.GamaListFactory;
import gama.gaml.compilation.GamaGetter;
import gama.gaml.types.IType;
import java.util.Arrays;

/** The commonest things done with a plain list. Any other container is left to GAMA. */
final class Lists {
	private Lists() {}

	/** Makes empty lists of one type. GAMA would work the type out again for each. */
	static final class Maker {
		private final GamaList<Object> empty;

		Maker(IType<?> items) {
			empty = (GamaList<Object>) GamaListFactory.<Object>create(items, 0);
		}

		@SuppressWarnings("unchecked")
		GamaList<Object> make(int capacity) {
			GamaList<Object> list = (GamaList<Object>) empty.clone();
			list.ensureCapacity(capacity);
			return list;
		}
	}

	@SuppressWarnings("unchecked")
	static GamaList<Object> plain(Object value) {
		return value != null && value.getClass() == GamaList.class ? (GamaList<Object>) value : null;
	}

	static final class Literal extends Node {
		private final Maker maker;
		private final Node[] items;

		Literal(IType<?> type, Node[] items) {
			maker = new Maker(type);
			this.items = items;
		}

		@Override
		Object value(Machine m) {
			GamaList<Object> list = maker.make(items.length);
			for (Node item : items) {
				list.add(item.value(m));
			}
			return list;
		}
	}

	/** Gives null for any other operator. The operands are also given as its function takes them. */
	static Node of(Model model, String overload, Node[] operands, Node[] given, GamaGetter<?> function) {
		Node last = operands[operands.length - 1];
		if (overload.equals("Containers.internal_at(IContainer,IList)") && last instanceof Literal index && index.items.length == 1) {
			return item(operands[0], index, function);
		}
		if (operands.length != 3 || !(operands[0] instanceof Node.Constant c && c.constant instanceof String element)) {
			return null;
		}
		Name name = model.name(element);
		Walk walk = switch (overload) {
			case "Containers.count(String,IContainer,IExpression)" -> (m, list) -> count(m, list, name, last);
			case "Containers.sort(String,IContainer,IExpression)" ->
				last instanceof Variables.Member key && key.name.equals("gp_id") && key.owner instanceof Variables.Element ? (m, list) -> byId(m, list, key) : null;
			default -> null;
		};
		return walk == null ? null : new Node() {
			@Override
			Object value(Machine m) {
				Object container = given[1].value(m);
				Object result = plain(container) == null ? null : walk.over(m, plain(container));
				return result != null ? result : function.get(m, element, container, given[2].value(m));
			}
		};
	}

	private interface Walk {
		/** Gives null, having done nothing, to leave it to GAMA. */
		Object over(Machine m, GamaList<Object> list);
	}

	private static Node item(Node of, Literal indices, GamaGetter<?> function) {
		Node at = indices.items[0];
		return new Node() {
			@Override
			Object value(Machine m) {
				Object container = of.value(m), index = at.value(m);
				GamaList<Object> list = plain(container);
				if (list != null && index instanceof Integer i && i >= 0 && i < list.size()) {
					return list.get(i);
				}
				GamaList<Object> boxed = indices.maker.make(1);
				boxed.add(index);
				return function.get(m, container, boxed);
			}
		};
	}

	private static Object count(Machine m, GamaList<Object> list, Name element, Node condition) {
		int count = 0;
		for (Object item : list) {
			element.element = item;
			if (condition.test(m)) {
				count++;
			}
		}
		return count;
	}

	private record Keyed(double id, Object agent) implements Comparable<Keyed> {
		@Override
		public int compareTo(Keyed other) {
			return Double.compare(id, other.id);
		}
	}

	/** The library's sort of agents, with each id read once. */
	private static Object byId(Machine m, GamaList<Object> list, Variables.Member key) {
		Keyed[] keyed = new Keyed[list.size()];
		for (int i = 0; i < keyed.length; i++) {
			Slots slots = list.get(i) instanceof AbstractAgent agent ? m.model.slots(agent) : null;
			if (slots == null || m.stopped || !(key.in(slots).peek(slots) instanceof Double id)) {
				return null;
			}
			keyed[i] = new Keyed(id, list.get(i));
		}
		Arrays.sort(keyed);
		GamaList<Object> sorted = plain(list.clone());
		for (int i = 0; i < keyed.length; i++) {
			sorted.set(i, keyed[i].agent);
		}
		return sorted;
	}
}
