package gamapar;

import gama.core.metamodel.agent.AbstractAgent;
import gama.core.metamodel.agent.IAgent;
import gama.core.metamodel.population.GamaPopulation;
import gama.core.metamodel.population.IPopulation;
import gama.core.metamodel.population.PopulationNotifier;
import gama.gaml.architecture.IArchitecture;
import gama.gaml.architecture.reflex.ReflexArchitecture;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.util.Collections;
import java.util.List;

/**
 * The action die. GAMA finds the agent in its population by comparing it with each in turn, and every transfer is
 * a death. A population is nearly always in the order of its indexes, so this looks there first.
 */
final class Deaths extends Node {
	private static final VarHandle DISPOSING = Hidden.handle(GamaPopulation.class, "isDisposing");
	private static final VarHandle DYING = Hidden.handle(AbstractAgent.class, "dying");
	private static final Field NOTIFIER = Hidden.field(GamaPopulation.class, "notifier");
	private static final Field LISTENERS = Hidden.field(PopulationNotifier.class, "listeners");
	private static final Field ABORTS = Hidden.field(ReflexArchitecture.class, "_aborts");

	private final Node stock;

	Deaths(Node stock) {
		this.stock = stock;
	}

	@Override
	Object value(Machine m) {
		AbstractAgent agent = m.self;
		int place = isUnwatched(agent) ? find(agent.getPopulation(), agent) : -1;
		if (place < 0) {
			return stock.value(m);
		}
		GamaPopulation<?> population = (GamaPopulation<?>) agent.getPopulation();
		population.remove(place);
		population.getTopology().removeAgent(agent);
		DISPOSING.set(population, true); // so GAMA leaves the population alone
		try {
			return stock.value(m);
		} finally {
			DISPOSING.set(population, false);
		}
	}

	/** Reports whether no code runs as the agent dies, which could see that it left its population early. */
	private static boolean isUnwatched(AbstractAgent agent) {
		IPopulation<?> population = agent.getPopulation();
		IArchitecture control = agent.getSpecies().getArchitecture();
		return population.getClass() == GamaPopulation.class && !population.isDisposing() && !agent.dead() && !(boolean) DYING.get(agent)
				&& control.getClass() == ReflexArchitecture.class && Hidden.get(ABORTS, control) == null && !agent.getSpecies().hasMicroSpecies()
				&& Hidden.get(LISTENERS, Hidden.get(NOTIFIER, population)) == null && !agent.hasAttribute("attached_graph");
	}

	private static int find(List<? extends IAgent> agents, IAgent agent) {
		int place = Collections.binarySearch(agents, agent, (a, b) -> Integer.compare(a.getIndex(), b.getIndex()));
		return place >= 0 && agents.get(place) == agent ? place : -1;
	}
}
