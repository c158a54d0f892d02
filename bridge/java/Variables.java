package gamapar;

import gama.core.kernel.experiment.ExperimentAgent;
import gama.core.metamodel.agent.AbstractAgent;
import gama.gaml.expressions.IExpression;
import gama.gaml.expressions.IVarExpression;
import gama.gaml.expressions.operators.BinaryOperator;
import gama.gaml.expressions.variables.AgentVariableExpression;
import gama.gaml.expressions.variables.GlobalVariableExpression;
import gama.gaml.expressions.variables.MyselfExpression;

/** The nodes that read and write variables and attributes. */
final class Variables {
	private Variables() {}

	/** A node that can be assigned to. */
	abstract static class Place extends Node {
		abstract void set(Machine m, Object value);
	}

	static Place place(Model model, IVarExpression e) {
		if (e.getClass() != MyselfExpression.class && model.expressions.compile(e) instanceof Place place) {
			return place;
		}
		return new Place() {
			@Override
			Object value(Machine m) {
				return e.value(m);
			}

			@Override
			void set(Machine m, Object value) {
				e.setVal(m, value, false);
			}
		};
	}

	static final class Local extends Place {
		private final Name name;
		private final Caster caster;

		Local(Model model, IExpression e) {
			name = model.name(e.getName());
			caster = new Caster(e.getGamlType());
		}

		@Override
		Object value(Machine m) {
			return name.value;
		}

		@Override
		double real(Machine m) {
			return toReal(m, name.value);
		}

		@Override
		int whole(Machine m) {
			return toWhole(m, name.value);
		}

		@Override
		void set(Machine m, Object value) {
			Object converted = caster.cast(m, value);
			if (name.depth > 0) { // a warning may have ended its declaration
				name.value = converted;
			}
		}

		void declare(Machine m, Object value) {
			m.bind(name, caster.cast(m, value));
		}
	}

	static final class Element extends Node {
		private final Name name;
		private final Caster caster;

		Element(Model model, IExpression e) {
			name = model.name(e.getName());
			caster = new Caster(e.getGamlType());
		}

		@Override
		Object value(Machine m) {
			return caster.cast(m, name.element);
		}
	}

	static final class Self extends Node {
		@Override
		Object value(Machine m) {
			return m.self;
		}
	}

	static final class World extends Node {
		private final IExpression source;

		World(IExpression source) {
			this.source = source;
		}

		@Override
		Object value(Machine m) {
			return m.self instanceof ExperimentAgent ? source.value(m) : m.model.world;
		}
	}

	static final class Global extends Place {
		private final GlobalVariableExpression source;
		private final Slots slots;
		private final Attribute attribute;

		Global(Model model, GlobalVariableExpression source) {
			this.source = source;
			slots = model.globals;
			attribute = slots.layout.attribute(source.getName());
		}

		@Override
		Object value(Machine m) {
			Object value = attribute.peek(m.model.world, slots);
			if (value == null) {
				return source.value(m);
			}
			return value == Slots.NIL ? null : value;
		}

		@Override
		double real(Machine m) {
			return toReal(m, value(m));
		}

		@Override
		int whole(Machine m) {
			return toWhole(m, value(m));
		}

		@Override
		boolean test(Machine m) {
			return toTest(m, value(m));
		}

		@Override
		void set(Machine m, Object value) {
			if (source.isNotModifiable() || !attribute.poke(slots, value)) {
				source.setVal(m, value, false);
			}
		}
	}

	/** An attribute by its name, in whichever species comes by. */
	abstract static class Named extends Place {
		final String name;
		private Attribute last, other;

		Named(String name) {
			this.name = name;
		}

		final Attribute in(Slots slots) {
			Attribute attribute = last;
			if (attribute != null && attribute.layout == slots.layout) {
				return attribute;
			}
			last = other != null && other.layout == slots.layout ? other : slots.layout.attribute(name);
			other = attribute;
			return last;
		}

		final void write(Machine m, AbstractAgent agent, Object value) {
			Slots slots = m.model.slots(agent);
			if (slots == null || m.stopped) {
				m.setAgentVarValue(agent, name, value);
			} else if (!in(slots).poke(slots, value)) {
				in(slots).write(m, agent, slots, value);
			}
		}
	}

	static final class Own extends Named {
		Own(String name) {
			super(name);
		}

		@Override
		Object value(Machine m) {
			AbstractAgent self = m.self;
			Slots slots = m.model.slots(self);
			Object value = slots == null || m.stopped ? null : in(slots).peek(self, slots);
			if (value == null) {
				return m.getAgentVarValue(self, name);
			}
			return value == Slots.NIL ? null : value;
		}

		@Override
		double real(Machine m) {
			return toReal(m, value(m));
		}

		@Override
		boolean test(Machine m) {
			return toTest(m, value(m));
		}

		@Override
		void set(Machine m, Object value) {
			write(m, m.self, value);
		}
	}

	static Node member(Model model, BinaryOperator dot) {
		Class<?> kind = dot.arg(1).getClass();
		if (kind == AgentVariableExpression.class || kind == GlobalVariableExpression.class) {
			return new Member(model.expressions.compile(dot.arg(0)), dot);
		}
		model.expressions.oddities++;
		return Expressions.stock(dot);
	}

	/** An attribute of another agent. */
	static final class Member extends Named {
		final Node owner;
		private final BinaryOperator dot;
		private final boolean isGlobal;

		private Member(Node owner, BinaryOperator dot) {
			super(dot.arg(1).getName());
			this.owner = owner;
			this.dot = dot;
			isGlobal = dot.arg(1) instanceof GlobalVariableExpression;
		}

		@Override
		Object value(Machine m) {
			Object of = owner.value(m);
			if (of instanceof AbstractAgent agent && !m.stopped && (!isGlobal || agent == m.model.world)) {
				Slots slots = m.model.slots(agent);
				Object value = slots == null ? null : in(slots).peek(agent, slots);
				if (value != null) {
					return value == Slots.NIL ? null : value;
				}
			}
			return dot.getPrototype().getHelper().get(m, of, dot.arg(1));
		}

		@Override
		void set(Machine m, Object value) {
			if (owner.value(m) instanceof AbstractAgent agent) {
				write(m, agent, value);
			}
		}
	}
}
