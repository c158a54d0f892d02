package gamapar;

import gama.core.kernel.simulation.SimulationAgent;
import gama.core.metamodel.agent.IAgent;
import gama.core.runtime.IScope;
import gama.core.runtime.concurrent.GamaExecutorService;
import gama.gaml.statements.IExecutable;
import gama.gaml.variables.Variable;
import java.util.List;

/**
 * Begins the steps of a serial plan, which are otherwise all GAMA's to run. That takes the library
 * three statements and a new generator, which is more than a light step costs.
 *
 * <p>To assign an agent to gp_stepper begins its step. To assign [species, action, whether it draws,
 * agents] runs a whole turn, as an ask would.
 */
final class Steps {
	private final SimulationAgent world;
	private final Draws draws;

	private Steps(SimulationAgent world) {
		this.world = world;
		draws = new Draws(world);
	}

	/** Does nothing unless the world is that of a serial plan, and is new to it. */
	static void install(SimulationAgent world) {
		if (!world.dead() && world.getPopulation().getVar("gp_stepper") instanceof Variable stepper && world.getAttribute("gp_stepping") == null) {
			stepper.setter = (scope, agent, skill, value) -> {
				if (agent.getAttribute("gp_stepping") instanceof Steps steps) {
					steps.take(scope, value);
				}
				return null;
			};
			world.setAttribute("gp_stepping", new Steps(world));
		}
	}

	@SuppressWarnings("unchecked")
	private void take(IScope scope, Object value) {
		if (value instanceof IAgent actor) {
			begin(actor);
		} else if (value instanceof List<?> turn) {
			run(scope, world.getModel().getSpecies((String) turn.get(0)).getAction((String) turn.get(1)), (Boolean) turn.get(2), (List<IAgent>) turn.get(3));
		}
	}

	private void begin(IAgent actor) {
		int place = (Integer) world.getAttribute("gp_place");
		List<?> keys = (List<?>) world.getAttribute("gp_keys");
		seed((Double) keys.get(place) * (Double) world.getAttribute("gp_turn_key"));
		world.setAttribute("gp_actor", actor);
		world.setAttribute("gp_place", place + 1);
		if (place + 1 == keys.size()) {
			world.setAttribute("gp_quick", false);
		}
	}

	private void run(IScope scope, IExecutable step, boolean seeded, List<IAgent> agents) {
		List<?> keys = (List<?>) world.getAttribute("gp_keys");
		double turnKey = (Double) world.getAttribute("gp_turn_key");
		var turn = new IExecutable() {
			int place;
			IAgent actor;

			@Override
			public Object executeOn(IScope in) {
				actor = in.getAgent();
				if (seeded) {
					seed((Double) keys.get(place) * turnKey);
				}
				place++;
				return step.executeOn(in);
			}
		};
		try {
			GamaExecutorService.execute(scope, turn, agents, null);
		} finally {
			world.setAttribute("gp_actor", turn.actor);
			world.setAttribute("gp_place", turn.place);
		}
	}

	private void seed(Double seed) {
		if (!draws.reseed(seed)) {
			world.setSeed(seed);
		}
	}
}
