package gamapar;

import gama.core.common.interfaces.ISkill;
import gama.core.metamodel.agent.AbstractAgent;
import gama.core.runtime.FlowStatus;
import gama.gaml.compilation.IGamaHelper;
import gama.gaml.expressions.ConstantExpression;
import gama.gaml.expressions.IExpression;
import gama.gaml.expressions.operators.PrimitiveOperator;
import gama.gaml.species.ISpecies;
import gama.gaml.statements.ActionStatement;
import gama.gaml.statements.Arguments;
import gama.gaml.statements.DoStatement;
import gama.gaml.statements.IStatement;
import gama.gaml.statements.PrimitiveStatement;
import gama.gaml.types.Types;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The nodes that call actions.
 *
 * <p>GAMA puts the values of the caller's variables into the arguments, and then binds one argument after
 * another. Working them all out before binding any comes to the same, except for the few expressions
 * that it treats otherwise, such as a map. A call that has one of those is left to GAMA.
 */
final class Calls {
	/** What GAML gives for code that did not start, as on a dead agent. */
	static final Object NOT_RUN = false;

	private static final Field DO_ARGUMENTS = Hidden.field(DoStatement.class, "args");
	private static final Field DO_SPECIES = Hidden.field(DoStatement.class, "targetSpecies");
	private static final Field ARGUMENTS = Hidden.field(PrimitiveOperator.class, "parameters");
	private static final Field TARGET = Hidden.field(PrimitiveOperator.class, "target");
	private static final Field ACTION = Hidden.field(PrimitiveOperator.class, "action");
	private static final Field SPECIES = Hidden.field(PrimitiveOperator.class, "targetSpecies");
	private static final Field DEFAULTS = Hidden.field(ActionStatement.class, "formalArgs");
	private static final Field FUNCTION = Hidden.field(PrimitiveStatement.class, "helper");
	private static final Field SKILL = Hidden.field(PrimitiveStatement.class, "skill");

	private final Model model;
	private final Map<ActionStatement, Block> bodies = new IdentityHashMap<>();
	/** The action being compiled is one that gamapar asked for. */
	boolean isEntering;

	Calls(Model model) {
		this.model = model;
	}

	/** Runs one of the world's actions for gamapar. */
	static void enter(Machine m, ActionStatement action, Map<String, Object> arguments) {
		Calls calls = m.model.calls;
		calls.isEntering = true;
		Block body = calls.body(action);
		calls.isEntering = false;
		arguments.forEach(m::addVarWithValue);
		body.run(m);
	}

	private Block body(ActionStatement action) {
		Block body = bodies.get(action);
		if (body == null) {
			bodies.put(action, body = model.statements.block(action));
		}
		return body;
	}

	/** Gives null for one that is left to GAMA. */
	Node of(DoStatement s) {
		Site site = s.getFacet("returns") != null ? null : site(s.getName(), Hidden.get(DO_SPECIES, s), Hidden.get(DO_ARGUMENTS, s));
		return site == null ? null : new Node() {
			@Override
			Object value(Machine m) {
				Callee callee = site.callee(m.self);
				return callee == null ? s.executeOn(m) : callee.call(m, m.self);
			}
		};
	}

	Node of(PrimitiveOperator e) {
		IExpression given = Hidden.get(TARGET, e);
		Node target = given == null ? new Variables.Self() : model.expressions.compile(given);
		Site site = site(e.getName(), Hidden.get(SPECIES, e), Hidden.get(ARGUMENTS, e));
		return site == null ? Expressions.stock(e) : new Node() {
			@Override
			Object value(Machine m) {
				Object of = target.value(m);
				Callee callee = of instanceof AbstractAgent agent ? site.callee(agent) : null;
				if (callee != null) {
					return callee.call(m, (AbstractAgent) of);
				}
				IExpression known = new ConstantExpression(of, Types.NO_TYPE, e.getName());
				return new PrimitiveOperator(Hidden.get(ACTION, e), known, site.arguments, Hidden.<String>get(SPECIES, e)).value(m);
			}
		};
	}

	private Site site(String action, String species, Arguments arguments) {
		int oddities = model.expressions.oddities;
		Map<String, Node> given = new LinkedHashMap<>();
		if (arguments != null) {
			for (String name : arguments.keySet()) {
				if (arguments.getExpr(name) != null) {
					given.put(name, model.expressions.compile(arguments.getExpr(name)));
				}
			}
		}
		return oddities != model.expressions.oddities ? null : new Site(action, species, arguments, given);
	}

	/** A call in the code, which may reach another action in each species. */
	private final class Site {
		private final String action, species;
		private final Arguments arguments;
		private final Map<String, Node> given;
		private final Map<Object, Callee> callees = new IdentityHashMap<>();
		private Object lastPopulation;
		private Callee last;

		Site(String action, String species, Arguments arguments, Map<String, Node> given) {
			this.action = action;
			this.species = species;
			this.arguments = arguments;
			this.given = given;
		}

		/** Gives null if GAMA must make the call. */
		Callee callee(AbstractAgent agent) {
			Object population = agent.getPopulation();
			if (population != lastPopulation || population == null) {
				last = callees.computeIfAbsent(population, p -> link(species == null ? agent.getSpecies() : model.world.getModel().getSpecies(species)));
				lastPopulation = population;
			}
			return last;
		}

		private Callee link(ISpecies in) {
			IStatement.WithArgs found = in == null ? null : in.getAction(action);
			if (found == null || found.getClass() != ActionStatement.class && found.getClass() != PrimitiveStatement.class) {
				return null;
			}
			// Arguments may draw, and GAMA takes them in the order of its hash tables. So the same tables are made.
			Arguments order = new Arguments();
			given.keySet().forEach(name -> order.putExpression(name, arguments.getExpr(name)));
			Arguments all = order;
			if (found.getClass() == ActionStatement.class) {
				all = new Arguments(order);
				all.complementWith(Hidden.get(DEFAULTS, found));
			}
			List<Name> names = new ArrayList<>();
			List<Node> values = new ArrayList<>();
			for (String name : all.keySet()) {
				if (all.getExpr(name) != null) {
					Node value = given.containsKey(name) ? given.get(name) : model.expressions.compile(all.getExpr(name));
					if (!given.containsKey(name) && !(value instanceof Node.Constant)) {
						return null; // a default may read the other arguments
					}
					names.add(model.name(name));
					values.add(value);
				}
			}
			Block body = found instanceof PrimitiveStatement ? null : body((ActionStatement) found);
			return new Callee(names.toArray(Name[]::new), values.toArray(Node[]::new), body, body == null ? primitive((PrimitiveStatement) found) : null);
		}
	}

	private static Node primitive(PrimitiveStatement action) {
		IGamaHelper<?> function = Hidden.get(FUNCTION, action);
		ISkill skill = Hidden.get(SKILL, action);
		Node stock = new Node() {
			@Override
			Object value(Machine m) {
				return function.run(m, m.self, skill == null ? m.self : skill);
			}
		};
		return action.getName().equals("die") ? new Deaths(stock) : stock;
	}

	/** It has a body, or else is one of GAMA's primitives. */
	private record Callee(Name[] names, Node[] arguments, Block body, Node primitive) {
		Object call(Machine m, AbstractAgent agent) {
			if (m.stopped || agent.dead()) {
				return NOT_RUN;
			}
			AbstractAgent caller = m.self;
			int outer = m.open();
			try {
				if (names.length > 0) {
					bind(m, agent);
				}
				m.self = agent;
				return body != null ? body.run(m) : primitive.value(m);
			} catch (Throwable e) {
				m.report(e);
				return null;
			} finally {
				m.end(FlowStatus.RETURN);
				m.close(outer);
				m.leaveFor(caller);
			}
		}

		private void bind(Machine m, AbstractAgent agent) {
			Object[] values = new Object[names.length];
			try {
				for (int i = 0; i < values.length; i++) {
					values[i] = arguments[i].value(m);
				}
			} finally {
				if (agent != m.self) {
					m.end(FlowStatus.DIE); // of the caller
				}
			}
			for (int i = 0; i < values.length; i++) {
				m.bind(names[i], values[i]);
			}
		}
	}
}
