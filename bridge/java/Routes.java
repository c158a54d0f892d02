package gamapar;

import gama.core.common.interfaces.IVarAndActionSupport;
import gama.core.common.preferences.GamaPreferences;
import gama.core.metamodel.agent.IAgent;
import gama.core.metamodel.shape.GamaPoint;
import gama.core.metamodel.shape.IShape;
import gama.core.metamodel.topology.continuous.ContinuousTopology;
import gama.core.metamodel.topology.graph.GamaSpatialGraph;
import gama.core.runtime.IScope;
import gama.gaml.compilation.IGamaHelper;
import gama.gaml.skills.MovingSkill;
import gama.gaml.species.ISpecies;
import gama.gaml.statements.PrimitiveStatement;
import gama.gaml.types.IType;
import java.lang.reflect.Field;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * Takes the place of the action goto in a split model, once init is over.
 *
 * <p>There an agent keeps no path, since a path cannot go to another LP: each step is the first
 * along a new one. This gives that step's very bits and draws, from tables that depend only on
 * the graph. What it is not sure of it leaves to GAMA, as it does the first steps on each ground,
 * to see that the two agree.
 */
final class Routes {
	/** The number of steps on each ground that are compared with GAMA's. */
	static final int TRIALS = Integer.getInteger("gamapar.routes.trials", 100);
	private static final Field FUNCTION = Hidden.field(PrimitiveStatement.class, "helper");

	private final Map<GamaSpatialGraph, Ground> graphs = new IdentityHashMap<>();
	private final Ground open = new Ground();

	/** Open space, or a graph. */
	private static final class Ground {
		Planner planner;
		int trials = TRIALS;
		boolean trusted = true;
	}

	/** Stands in front of each species' goto, and passes its calls on until {@link #begin}. */
	static void install(IAgent world) {
		for (ISpecies species : world.getModel().getAllSpecies().values()) {
			if (species.getAction("goto") instanceof PrimitiveStatement action && Hidden.get(FUNCTION, action) instanceof IGamaHelper<?> own && !(own instanceof Goto)) {
				Hidden.set(FUNCTION, action, new Goto(own));
			}
		}
	}

	static void begin(IAgent world) {
		if (GamaPoint.TOLERANCE == 0 && !GamaPreferences.Experimental.PATH_COMPUTATION_OPTIMIZATION.getValue()) {
			world.setAttribute("gp_routes", new Routes());
			world.setAttribute("gp_routed", true);
		}
	}

	private record Goto(IGamaHelper<?> own) implements IGamaHelper<Object> {
		@Override
		public Class<?> getSkillClass() {
			return own.getSkillClass();
		}

		@Override
		public Object run(IScope scope, IAgent agent, IVarAndActionSupport skill, Object values) {
			if (skill instanceof MovingSkill moving && scope.getSimulation().getAttribute("gp_routes") instanceof Routes routes) {
				routes.go(scope, agent, moving, () -> own.run(scope, agent, skill, values));
				return null;
			}
			return own.run(scope, agent, skill, values);
		}
	}

	private void go(IScope scope, IAgent agent, MovingSkill skill, Runnable byGAMA) {
		Object on = scope.getArg("on", IType.NONE);
		Ground ground = on == null ? open : on instanceof GamaSpatialGraph graph ? ground(scope, graph) : null;
		Planner.Choice choice = ground != null && ground.trusted ? plan(scope, agent, ground.planner) : null;
		if (choice != null && ground.trials <= 0) {
			choice.take(scope).apply(scope, agent, skill);
			return;
		}
		agent.setAttribute("current_path", null);
		agent.setAttribute("current_edge", null);
		agent.setAttribute("real_speed", 0.0);
		int before = scope.getRandom().getUsage();
		byGAMA.run();
		if (choice != null) {
			ground.trials--;
			ground.trusted = choice.allows(scope, agent, (scope.getRandom().getUsage() - before) / 2); // a draw takes two numbers
			if (!ground.trusted) {
				explain(scope, "this GAMA moved " + agent.getName() + " otherwise than expected");
			}
		}
	}

	private Ground ground(IScope scope, GamaSpatialGraph graph) {
		Ground ground = graphs.get(graph);
		if (ground == null) {
			// Among routes of equal length, the cache makes GAMA's choice depend on who has asked before.
			graph.getPathComputer().setSaveComputedShortestPaths(false);
			graphs.put(graph, ground = new Ground());
			ground.planner = Planner.of(scope, graph, (List<?>) scope.getSimulation().getAttribute("gp_frozen"));
			ground.trusted = ground.planner != null;
			if (!ground.trusted) {
				explain(scope, "it needs a flat graph, on no torus, whose edges stay in place and are all mere lines or all of one species");
			}
		}
		return ground;
	}

	private static void explain(IScope scope, String reason) {
		scope.getGui().getConsole().informConsole("warning: gamapar keeps no routes for a goto, which is then slow: " + reason, scope.getRoot());
	}

	/** Returns null if GAMA must make the move. In open space there is no planner. */
	private static Planner.Choice plan(IScope scope, IAgent agent, Planner planner) {
		Object speed = scope.hasArg("speed") ? scope.getFloatArg("speed") : agent.getAttribute("speed");
		Object traces = scope.getArg("return_path", IType.NONE), weights = scope.getArg("move_weights", IType.NONE);
		if (!(scope.getArg("target", IType.NONE) instanceof IShape target) || !(speed instanceof Double pace)
				|| scope.hasArg("return_path") && !Boolean.FALSE.equals(traces) || weights != null && !(weights instanceof Map)
				|| target instanceof IAgent other && other.dead() || scope.getTopology().getClass() != ContinuousTopology.class) {
			return null;
		}
		GamaPoint from = agent.getLocation(), to = target.getLocation();
		double reach = pace * scope.getClock().getStepInSeconds();
		if (to == null || from.equals(to) || !(reach >= 0) || !Double.isFinite(from.distance3D(to))) {
			return null;
		}
		return planner == null ? Planner.Choice.of(Stride.straight(from, to, reach)) : planner.plan(scope, agent, target, reach, (Map<?, ?>) weights);
	}
}
