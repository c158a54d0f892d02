package gamapar;

import gama.core.metamodel.agent.AbstractAgent;
import gama.core.runtime.FlowStatus;
import gama.core.runtime.exceptions.GamaRuntimeException;
import gama.core.util.IContainer;
import gama.gaml.operators.Cast;
import gama.gaml.statements.AskStatement;
import gama.gaml.statements.LoopStatement;
import gama.gaml.types.Types;
import java.lang.reflect.Field;
import java.util.List;

/** The nodes of loop and ask. */
final class Loops {
	private static final Field ASK_BODY = Hidden.field(AskStatement.class, "sequence");

	private Loops() {}

	/** Gives null for a loop over floats. */
	static Node loop(Model model, LoopStatement s) {
		Statements statements = model.statements;
		Node condition = statements.facet(s, "while"), over = statements.facet(s, "over"), times = statements.facet(s, "times");
		Node from = statements.facet(s, "from"), to = statements.facet(s, "to"), step = statements.facet(s, "step");
		for (String facet : List.of("from", "to", "step")) {
			if (s.getFacet(facet) != null && s.getFacet(facet).getGamlType() != Types.INT) {
				return null;
			}
		}
		String variable = s.getDescription().getName();
		Body body = new Body(variable == null ? null : model.name(variable), statements.block(s));
		return new Node() {
			@Override
			Object value(Machine m) {
				try {
					if (condition != null) {
						return body.whilst(m, condition);
					} else if (over != null) {
						return body.over(m, over.value(m));
					} else if (from == null || to == null) {
						return body.times(m, times.whole(m));
					}
					int first = from.whole(m), last = to.whole(m);
					return body.range(m, first, last, step != null ? step.whole(m) : first > last ? -1 : 1);
				} finally {
					m.end(FlowStatus.BREAK);
				}
			}
		};
	}

	private record Body(Name variable, Block block) {
		private Object once(Machine m, Object item) {
			int outer = m.open();
			try {
				if (variable != null) {
					m.bind(variable, item);
				}
				return block.run(m);
			} finally {
				m.close(outer);
			}
		}

		private static boolean isOver(Machine m) {
			return m.stopped && !m.end(FlowStatus.CONTINUE);
		}

		Object whilst(Machine m, Node condition) {
			Object last = null;
			while (condition.test(m)) {
				last = once(m, null);
				if (isOver(m)) {
					break;
				}
			}
			return last;
		}

		Object over(Machine m, Object items) {
			Object last = null;
			for (Object item : items instanceof IContainer<?, ?> container ? container.iterable(m) : Cast.asList(m, items)) {
				last = once(m, item);
				if (isOver(m)) {
					break;
				}
			}
			return last;
		}

		Object times(Machine m, int times) {
			Object last = null;
			for (int i = 0; i < times; i++) {
				last = once(m, null);
				if (isOver(m)) {
					break;
				}
			}
			return last;
		}

		Object range(Machine m, int from, int to, int step) {
			Object last = null;
			for (int i = from; from > to ? i >= to : i <= to; i += step) {
				last = once(m, i);
				if (isOver(m)) {
					break;
				}
			}
			return last;
		}
	}

	/** Gives null for a parallel one. */
	static Node ask(Model model, AskStatement s) {
		if (s.getFacet("parallel") != null) {
			return null;
		}
		return new Ask(s, model.statements.facet(s, "target"), model.statements.block(Hidden.get(ASK_BODY, s)).statements, model.name("myself"));
	}

	private static final class Ask extends Node {
		private static final int AHEAD = 16;

		private final AskStatement source;
		private final Node target;
		private final Node[] statements;
		private final Name myself;
		private int warmed; // keeps the reads from being compiled away

		Ask(AskStatement source, Node target, Node[] statements, Name myself) {
			this.source = source;
			this.target = target;
			this.statements = statements;
			this.myself = myself;
		}

		@Override
		Object value(Machine m) {
			Object asked = target.value(m);
			if (asked instanceof AbstractAgent agent && !(asked instanceof IContainer)) {
				return one(m, agent);
			}
			if (!(asked instanceof IContainer<?, ?> container)) {
				throw GamaRuntimeException.error("Can not execute ask on a nil agent", m);
			}
			Object[] agents = container.listValue(m, Types.AGENT, false).toArray();
			for (int i = 0; i < agents.length; i++) {
				if (i % AHEAD == 0) {
					warm(agents, i);
				}
				one(m, (AbstractAgent) agents[i]);
				if (m.end(FlowStatus.BREAK)) {
					break;
				}
			}
			return source;
		}

		/** A step mostly waits for memory. In a short loop, the waits for several agents overlap. */
		private void warm(Object[] agents, int first) {
			for (int i = first; i < Math.min(agents.length, first + AHEAD); i++) {
				if (agents[i] instanceof AbstractAgent agent && agent.getAttributes(false) instanceof Slots slots) {
					warmed += slots.warm();
				}
			}
		}

		private Object one(Machine m, AbstractAgent agent) {
			if (agent == null || m.stopped || agent.dead()) {
				return Calls.NOT_RUN;
			}
			AbstractAgent asker = m.self;
			m.self = agent;
			int outer = m.open();
			try {
				m.bind(myself, asker);
				Object last = null;
				for (int i = 0; i < statements.length && !agent.dead(); i++) {
					Object value = statements[i].attempt(m);
					if (!m.stopped) {
						last = value;
					} else if (!m.end(FlowStatus.CONTINUE)) { // which, in an ask, goes on with the next statement
						break;
					}
				}
				return last;
			} finally {
				m.close(outer);
				m.leaveFor(asker);
			}
		}
	}
}
