package gamapar;

import gama.core.metamodel.agent.AbstractAgent;
import gama.core.util.GamaList;
import gama.core.util.GamaListFactory;
import gama.core.util.IList;
import gama.gaml.compilation.GamaGetter;
import java.util.Arrays;

/** The commonest iterators over a plain list, as loops in place of GAMA's streams. */
final class Iterators {
	private static final int FEW = 24;

	private Iterators() {}

	private interface Walk {
		/** Gives null, having done nothing, to leave it to GAMA. */
		Object over(Machine m, GamaList<Object> list);
	}

	/** Gives null for any other operator. The last operand is also given as GAMA's function takes it. */
	static Node of(Model model, String overload, Node[] operands, Expressions.Deferred deferred, GamaGetter<?> function) {
		if (operands.length != 3 || !(operands[0] instanceof Node.Constant c && c.constant instanceof String element)) {
			return null;
		}
		Name name = model.name(element);
		Node of = operands[1], body = operands[2];
		Lists.Maker results = new Lists.Maker(deferred.getGamlType());
		Walk walk = switch (overload) {
			case "Containers.count(String,IContainer,IExpression)" -> (m, list) -> count(m, list, name, body);
			case "Containers.where(String,IList,IExpression)" -> (m, list) -> where(m, list, name, body);
			case "Containers.collect(String,IContainer,IExpression)" -> (m, list) -> collect(m, list, name, body, results);
			case "Containers.with_max_of(String,IContainer,IExpression)" -> (m, list) -> extreme(m, list, name, body, 1);
			case "Containers.with_min_of(String,IContainer,IExpression)" -> (m, list) -> extreme(m, list, name, body, -1);
			case "Containers.sort(String,IContainer,IExpression)" ->
				body instanceof Variables.Member key && key.name.equals("gp_id") && key.owner instanceof Variables.Element ? (m, list) -> byId(m, list, key) : null;
			default -> null;
		};
		return walk == null ? null : new Node() {
			@Override
			Object value(Machine m) {
				Object container = of.value(m);
				GamaList<Object> list = Lists.plain(container);
				Object result = list == null ? null : walk.over(m, list);
				return result != null ? result : function.get(m, element, container, deferred);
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

	private static Object where(Machine m, GamaList<Object> list, Name element, Node condition) {
		IList<Object> kept = GamaListFactory.create(list.getGamlType().getContentType(), 0);
		for (Object item : list) {
			element.element = item;
			if (condition.test(m)) {
				kept.add(item);
			}
		}
		element.element = null; // of the iterators, only this one clears it
		return kept;
	}

	private static Object collect(Machine m, GamaList<Object> list, Name element, Node term, Lists.Maker results) {
		GamaList<Object> terms = results.make(list.size());
		for (Object item : list) {
			element.element = item;
			terms.add(term.value(m));
		}
		return terms;
	}

	/** Gives the first of the greatest, or of the least. */
	@SuppressWarnings("unchecked")
	private static Object extreme(Machine m, GamaList<Object> list, Name element, Node key, int sign) {
		Object best = null, bestKey = null;
		boolean isFirst = true;
		for (Object item : list) {
			element.element = item;
			Comparable<Object> value = (Comparable<Object>) key.value(m);
			if (isFirst || Integer.signum(value.compareTo(bestKey)) == sign) {
				best = item;
				bestKey = value;
				isFirst = false;
			}
		}
		return isFirst ? null : java.util.Objects.requireNonNull(best); // as in GAMA, nil cannot win
	}

	private record Keyed(double id, Object agent) {}

	/** The library's sort of agents, with each id read once. It is stable. */
	private static Object byId(Machine m, GamaList<Object> list, Variables.Member key) {
		Keyed[] keyed = new Keyed[list.size()];
		for (int i = 0; i < keyed.length; i++) {
			Slots slots = list.get(i) instanceof AbstractAgent agent ? m.model.slots(agent) : null;
			if (slots == null || m.stopped || !(key.in(slots).peek(slots) instanceof Double id)) {
				return null;
			}
			keyed[i] = new Keyed(id, list.get(i));
		}
		if (keyed.length > FEW) {
			Arrays.sort(keyed, (a, b) -> Double.compare(a.id, b.id));
		}
		for (int i = 1; i < keyed.length; i++) {
			Keyed next = keyed[i];
			int place = i;
			for (; place > 0 && keyed[place - 1].id > next.id; place--) {
				keyed[place] = keyed[place - 1];
			}
			keyed[place] = next;
		}
		GamaList<Object> sorted = Lists.plain(list.clone());
		for (int i = 0; i < keyed.length; i++) {
			sorted.set(i, keyed[i].agent);
		}
		return sorted;
	}
}
