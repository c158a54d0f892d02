package gamapar;

import gama.core.kernel.simulation.SimulationAgent;
import gama.gaml.variables.Variable;
import java.util.List;

/**
 * Begins each step that draws in a serial plan, which is otherwise all GAMA's to run. Assigning an
 * agent to gp_stepper then does what takes the library three statements and a new generator.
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
			stepper.setter = (scope, agent, skill, actor) -> {
				if (agent.getAttribute("gp_stepping") instanceof Steps steps) {
					steps.begin(actor);
				}
				return null;
			};
			world.setAttribute("gp_stepping", new Steps(world));
		}
	}

	private void begin(Object actor) {
		int place = (Integer) world.getAttribute("gp_place");
		List<?> keys = (List<?>) world.getAttribute("gp_keys");
		Double seed = (Double) keys.get(place) * (Double) world.getAttribute("gp_turn_key");
		if (!draws.reseed(seed)) {
			world.setSeed(seed);
		}
		world.setAttribute("gp_actor", actor);
		world.setAttribute("gp_place", place + 1);
		if (place + 1 == keys.size()) {
			world.setAttribute("gp_quick", false);
		}
	}
}
