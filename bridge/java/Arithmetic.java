package gamapar;

import gama.gaml.compilation.GamaGetter;
import gama.gaml.operators.Maths;

/** The operators of numbers, on unboxed values. A division by zero is left to GAMA, for its error. */
final class Arithmetic {
	private Arithmetic() {}

	/** Gives null for any other operator. */
	static Node of(String overload, String name, Node[] operands, GamaGetter<?> function) {
		if (overload.equals("Maths.floor(double)")) {
			Node operand = operands[0];
			return new Node.Whole() {
				@Override
				int whole(Machine m) {
					return Maths.floor(operand.real(m));
				}
			};
		} else if (!overload.matches("(Maths|Comparison)\\.\\w+\\((Integer|Double),(Integer|Double)\\)")) {
			return null;
		}
		boolean leftWhole = overload.contains("(Integer"), rightWhole = overload.contains("Integer)");
		Node node = leftWhole && rightWhole ? ofWholes(name, operands[0], operands[1], function) : null;
		return node != null ? node : ofReals(name, leftWhole ? widened(operands[0]) : operands[0], rightWhole ? widened(operands[1]) : operands[1], function);
	}

	private static Node widened(Node whole) {
		if (whole instanceof Node.Constant c && c.constant instanceof Integer n) {
			return new Node.Constant(n.doubleValue());
		}
		return new Node.Real() {
			@Override
			double real(Machine m) {
				return whole.whole(m);
			}
		};
	}

	private static Node ofWholes(String name, Node a, Node b, GamaGetter<?> function) {
		return switch (name) {
			case "+" -> new Node.Whole() {
				@Override
				int whole(Machine m) {
					return a.whole(m) + b.whole(m);
				}
			};
			case "-" -> new Node.Whole() {
				@Override
				int whole(Machine m) {
					return a.whole(m) - b.whole(m);
				}
			};
			case "*" -> new Node.Whole() {
				@Override
				int whole(Machine m) {
					return a.whole(m) * b.whole(m);
				}
			};
			case "div" -> new Node.Whole() {
				@Override
				int whole(Machine m) {
					int x = a.whole(m), y = b.whole(m);
					return y != 0 ? x / y : (Integer) function.get(m, x, y);
				}
			};
			case "mod" -> new Node.Whole() {
				@Override
				int whole(Machine m) {
					int x = a.whole(m), y = b.whole(m);
					return y != 0 ? x % y : (Integer) function.get(m, x, y);
				}
			};
			case "=" -> new Node.Test() {
				@Override
				boolean test(Machine m) {
					return a.whole(m) == b.whole(m);
				}
			};
			case "!=" -> new Node.Test() {
				@Override
				boolean test(Machine m) {
					return a.whole(m) != b.whole(m);
				}
			};
			default -> null;
		};
	}

	/** Equality is not here, since GAMA gives it a tolerance. */
	private static Node ofReals(String name, Node a, Node b, GamaGetter<?> function) {
		return switch (name) {
			case "+" -> new Node.Real() {
				@Override
				double real(Machine m) {
					return a.real(m) + b.real(m);
				}
			};
			case "-" -> new Node.Real() {
				@Override
				double real(Machine m) {
					return a.real(m) - b.real(m);
				}
			};
			case "*" -> new Node.Real() {
				@Override
				double real(Machine m) {
					return a.real(m) * b.real(m);
				}
			};
			case "/" -> new Node.Real() {
				@Override
				double real(Machine m) {
					double x = a.real(m), y = b.real(m);
					return y != 0 ? x / y : (Double) function.get(m, x, y);
				}
			};
			case "<" -> new Node.Test() {
				@Override
				boolean test(Machine m) {
					return a.real(m) < b.real(m);
				}
			};
			case "<=" -> new Node.Test() {
				@Override
				boolean test(Machine m) {
					return a.real(m) <= b.real(m);
				}
			};
			case ">" -> new Node.Test() {
				@Override
				boolean test(Machine m) {
					return a.real(m) > b.real(m);
				}
			};
			case ">=" -> new Node.Test() {
				@Override
				boolean test(Machine m) {
					return a.real(m) >= b.real(m);
				}
			};
			default -> null;
		};
	}
}
