package gamapar;

import gama.core.kernel.experiment.ITopLevelAgent;
import gama.core.kernel.simulation.SimulationAgent;
import gama.core.metamodel.agent.AbstractAgent;
import gama.core.metamodel.population.IPopulation;
import gama.core.util.IMap;
import java.lang.invoke.VarHandle;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;

/** All that is kept for one simulation. Several share a JVM, and they share nothing of this. */
final class Model {
	private static final VarHandle ATTRIBUTES = Hidden.handle(AbstractAgent.class, "attributes");

	final SimulationAgent world;
	final Slots globals;
	final Draws draws;
	final Expressions expressions = new Expressions(this);
	final Statements statements = new Statements(this);
	final Calls calls = new Calls(this);

	private final Map<String, Name> names = new HashMap<>();
	private final Map<IPopulation<?>, Layout> layouts = new IdentityHashMap<>();
	private Searches searches;

	private Model(SimulationAgent world) {
		this.world = world;
		draws = new Draws(world);
		globals = slots(world);
		globals.put("gp_java", true);
		Routes.install(world);
	}

	/** Gives null for a model that does not have the library of a split one. */
	static Model of(SimulationAgent world) {
		if (world.getAttributes(false) instanceof Slots slots) {
			return slots.layout.model;
		}
		return !world.dead() && world.hasAttribute("gp_java") ? new Model(world) : null;
	}

	/** Gives the scope of one command. */
	Machine begin() {
		if (searches == null && Boolean.TRUE.equals(globals.get("gp_live"))) {
			searches = new Searches(this);
			Routes.begin(world);
		}
		return new Machine(this);
	}

	/** Gives null until init is over. */
	Searches searches() {
		return searches;
	}

	Name name(String text) {
		Name name = names.get(text);
		if (name == null) {
			names.put(text, name = new Name(text));
		}
		return name;
	}

	/** Gives null for a dead agent, and for one that is not of the simulation. */
	Slots slots(AbstractAgent agent) {
		return agent.getAttributes(false) instanceof Slots slots ? slots : adopt(agent);
	}

	private Slots adopt(AbstractAgent agent) {
		if (agent.dead() || agent != world && (agent instanceof ITopLevelAgent || agent.getHost() != world)) {
			return null;
		}
		Layout layout = layouts.get(agent.getPopulation());
		if (layout == null) {
			layouts.put(agent.getPopulation(), layout = new Layout(this, agent));
		}
		Slots slots = new Slots(layout);
		if (agent.getAttributes(false) != null) {
			agent.getAttributes(false).forEach(slots::put);
		}
		ATTRIBUTES.set(agent, (IMap<String, Object>) slots);
		return slots;
	}
}
