package gamapar;

import gama.gaml.operators.Cast;

/** An expression or a statement, ready to run. A number or a truth value can be had without its box. */
abstract class Node {
	abstract Object value(Machine m);

	double real(Machine m) {
		return toReal(m, value(m));
	}

	int whole(Machine m) {
		return toWhole(m, value(m));
	}

	boolean test(Machine m) {
		return toTest(m, value(m));
	}

	/** Runs it as a statement, which a warning ends. */
	final Object attempt(Machine m) {
		try {
			return value(m);
		} catch (Throwable e) {
			m.report(e);
			return null;
		}
	}

	static double toReal(Machine m, Object value) {
		return value instanceof Double x ? x : Cast.asFloat(m, value);
	}

	static int toWhole(Machine m, Object value) {
		return value instanceof Integer n ? n : Cast.asInt(m, value);
	}

	static boolean toTest(Machine m, Object value) {
		return value instanceof Boolean b ? b : Cast.asBool(m, value);
	}

	abstract static class Real extends Node {
		@Override
		abstract double real(Machine m);

		@Override
		final Object value(Machine m) {
			return real(m);
		}
	}

	abstract static class Whole extends Node {
		@Override
		abstract int whole(Machine m);

		@Override
		final Object value(Machine m) {
			return whole(m);
		}
	}

	abstract static class Test extends Node {
		@Override
		abstract boolean test(Machine m);

		@Override
		final Object value(Machine m) {
			return test(m);
		}
	}

	static final class Constant extends Node {
		final Object constant;

		Constant(Object constant) {
			this.constant = constant;
		}

		@Override
		Object value(Machine m) {
			return constant;
		}

		@Override
		double real(Machine m) {
			return toReal(m, constant);
		}

		@Override
		int whole(Machine m) {
			return toWhole(m, constant);
		}
	}
}
