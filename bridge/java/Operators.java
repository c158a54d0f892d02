package gamapar;

import gama.core.metamodel.agent.AbstractAgent;
import gama.core.metamodel.agent.IAgent;
import gama.core.runtime.IScope;
import gama.gaml.compilation.GamaGetter;
import gama.gaml.compilation.GamlAddition;
import gama.gaml.expressions.IExpression;
import gama.gaml.expressions.operators.BinaryOperator;
import gama.gaml.expressions.operators.IOperator;
import gama.gaml.types.IType;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The nodes of operators. All but the commonest call GAMA's own function for the overload that it chose. */
final class Operators {
	/** The iterators that need no more of their last operand than its type and values. */
	private static final Set<String> ITERATORS = Set.of("where", "select", "collect", "accumulate", "count", "first_with", "last_with",
			"one_matches", "none_matches", "all_match", "with_max_of", "with_min_of", "max_of", "min_of", "sum_of", "mean_of", "sort_by", "sort");

	private static final Field FUNCTION = Hidden.field(GamlAddition.class, "support");

	private Operators() {}

	/** Gives the Java method behind an operator, or null. */
	static Method methodOf(IOperator e) {
		return Hidden.get(FUNCTION, e.getPrototype()) instanceof Method method ? method : null;
	}

	/** Names an overload by its function, as in "Maths.opPlus(Double,Integer)". */
	static String overload(IOperator e) {
		Method method = methodOf(e);
		if (method == null) {
			return "";
		}
		List<String> operands = new ArrayList<>();
		for (Class<?> operand : method.getParameterTypes()) {
			if (operand != IScope.class) {
				operands.add(operand.getSimpleName());
			}
		}
		return method.getDeclaringClass().getSimpleName() + "." + method.getName() + "(" + String.join(",", operands) + ")";
	}

	static Node compile(Model model, IOperator e, IExpression... sources) {
		String overload = overload(e);
		if (overload.equals("Logic.iff(Boolean,IExpression)") && sources[1] instanceof BinaryOperator branches) {
			return choice(model.expressions.compile(sources[0]), model.expressions.compile(branches.exprs));
		}
		Node[] operands = model.expressions.compile(sources);
		GamaGetter<?> function = e.getPrototype().getHelper();
		Node node = Arithmetic.of(overload, e.getName(), operands, function);
		node = node != null ? node : common(overload, operands);
		node = node != null ? node : Places.of(e, overload, operands, function);
		node = node != null ? node : Lists.of(overload, operands, function);
		Node[] given = operands.clone();
		for (int i = 0; i < given.length && node == null; i++) {
			if (e.getPrototype().getLazyness()[i] && ITERATORS.contains(e.getName())) {
				Expressions.Deferred deferred = new Expressions.Deferred(sources[i], operands[i]);
				node = Iterators.of(model, overload, operands, deferred, function);
				given[i] = new Node.Constant(deferred);
			} else if (e.getPrototype().getLazyness()[i]) {
				given[i] = new Node.Constant(sources[i]);
			}
		}
		return node != null ? node : apply(function, given);
	}

	private static Node common(String overload, Node[] operands) {
		Node a = operands[0], b = operands[operands.length - 1];
		return switch (overload) {
			case "Logic.and(Boolean,IExpression)" -> new Node.Test() {
				@Override
				boolean test(Machine m) {
					return a.test(m) && b.test(m);
				}
			};
			case "Logic.or(Boolean,IExpression)" -> new Node.Test() {
				@Override
				boolean test(Machine m) {
					return a.test(m) || b.test(m);
				}
			};
			case "Logic.not(Boolean)" -> new Node.Test() {
				@Override
				boolean test(Machine m) {
					return !a.test(m);
				}
			};
			case "Comparison.equal(Object,Object)" -> equality(a, b, true);
			case "Comparison.different(Object,Object)" -> equality(a, b, false);
			case "System.opDead(IAgent)" -> new Node.Test() {
				@Override
				boolean test(Machine m) {
					IAgent agent = (IAgent) a.value(m);
					return agent == null || agent.dead();
				}
			};
			case "Cast.as(Object,IType)" -> b instanceof Node.Constant c && c.constant instanceof IType<?> type ? cast(a, new Caster(type)) : null;
			default -> null;
		};
	}

	private static Node choice(Node condition, Node[] branches) {
		Node yes = branches[0], no = branches[1];
		return new Node() {
			@Override
			Object value(Machine m) {
				return condition.test(m) ? yes.value(m) : no.value(m);
			}
		};
	}

	private static Node equality(Node a, Node b, boolean wanted) {
		if (b instanceof Node.Constant c && c.constant == null) {
			return new Node.Test() {
				@Override
				boolean test(Machine m) {
					Object left = a.value(m);
					return wanted == (left == null || !(left instanceof AbstractAgent) && left.equals(null));
				}
			};
		}
		return new Node.Test() {
			@Override
			boolean test(Machine m) {
				Object left = a.value(m), right = b.value(m);
				return wanted == (left == null ? right == null : left.equals(right));
			}
		};
	}

	private static Node cast(Node operand, Caster caster) {
		return new Node() {
			@Override
			Object value(Machine m) {
				return caster.cast(m, operand.value(m));
			}
		};
	}

	private static Node apply(GamaGetter<?> function, Node[] operands) {
		Node a = operands[0], b = operands[operands.length - 1];
		return switch (operands.length) {
			case 1 -> new Node() {
				@Override
				Object value(Machine m) {
					return function.get(m, new Object[] {a.value(m)});
				}
			};
			case 2 -> new Node() {
				@Override
				Object value(Machine m) {
					return function.get(m, new Object[] {a.value(m), b.value(m)});
				}
			};
			default -> new Node() {
				@Override
				Object value(Machine m) {
					Object[] values = new Object[operands.length];
					for (int i = 0; i < values.length; i++) {
						values[i] = operands[i].value(m);
					}
					return function.get(m, values);
				}
			};
		};
	}
}
