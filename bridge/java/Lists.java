package gamapar;

import gama.core.util.GamaList;
import gama.core.util.GamaListFactory;
import gama.core.util.GamaMap;
import gama.core.util.IList;
import gama.gaml.compilation.GamaGetter;
import gama.gaml.types.IType;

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

	/** Gives null for any other operator. */
	static Node of(String overload, Node[] operands, GamaGetter<?> function) {
		Node of = operands[0];
		return switch (overload) {
			case "Containers.internal_at(IContainer,IList)" -> operands[1] instanceof Literal index && index.items.length == 1 ? item(of, index, function) : null;
			case "IContainer.length()" -> new Node.Whole() {
				@Override
				int whole(Machine m) {
					Object container = of.value(m);
					return plain(container) != null ? plain(container).size() : (Integer) function.get(m, new Object[] {container});
				}
			};
			case "IContainer.isEmpty()" -> new Node.Test() {
				@Override
				boolean test(Machine m) {
					Object container = of.value(m);
					return plain(container) != null ? plain(container).isEmpty() : (Boolean) function.get(m, new Object[] {container});
				}
			};
			case "Containers.first(Integer,IContainer)" -> new Node() {
				@Override
				Object value(Machine m) {
					int count = of.whole(m);
					Object container = operands[1].value(m);
					GamaList<Object> list = plain(container);
					if (list == null || count < 0) {
						return function.get(m, count, container);
					}
					IList<Object> first = GamaListFactory.create(list.getGamlType().getContentType(), 0);
					first.addAll(list.subList(0, Math.min(count, list.size())));
					return first;
				}
			};
			case "Containers.plus(IContainer,IContainer)" -> new Node() {
				@Override
				Object value(Machine m) {
					Object left = of.value(m), right = operands[1].value(m);
					GamaList<Object> a = plain(left), b = plain(right);
					if (a == null || b == null) {
						return function.get(m, left, right);
					}
					IType<?> items = a.getGamlType().getContentType().findCommonSupertypeWith(b.getGamlType().getContentType());
					IList<Object> both = GamaListFactory.create(items, a.size() + b.size());
					both.addAll(a);
					both.addAll(b);
					return both;
				}
			};
			default -> null;
		};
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
				if (container != null && container.getClass() == GamaMap.class) {
					return ((GamaMap<?, ?>) container).get(index);
				}
				GamaList<Object> boxed = indices.maker.make(1);
				boxed.add(index);
				return function.get(m, container, boxed);
			}
		};
	}
}
