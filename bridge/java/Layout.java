package gamapar;

import gama.core.metamodel.agent.IAgent;
import gama.gaml.species.ISpecies;
import gama.gaml.variables.IVariable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Where the agents of one species keep each attribute. */
final class Layout {
	final Model model;
	final ISpecies species;
	final boolean isWorld;
	/** By slot, which is in the order in which agents first got them. */
	final List<Attribute> stored = new ArrayList<>();

	private final Map<String, Attribute> attributes = new HashMap<>();

	Layout(Model model, IAgent first) {
		this.model = model;
		species = first.getSpecies();
		isWorld = first == model.world;
		for (IVariable variable : species.getVars()) {
			model.expressions.expectFacetsOf(variable);
		}
	}

	/** Reports whether the agents' shapes will stay as they are. */
	boolean isStill() {
		return model.searches() != null && ((List<?>) model.globals.get("gp_frozen")).contains(species.getName());
	}

	Attribute known(Object name) {
		return attributes.get(name);
	}

	Attribute attribute(String name) {
		Attribute attribute = attributes.get(name);
		if (attribute == null) {
			attributes.put(name, attribute = new Attribute(this, name));
		}
		return attribute;
	}

	int slotFor(String name) {
		Attribute attribute = attribute(name);
		if (attribute.slot == Attribute.NOWHERE) {
			attribute.slot = stored.size();
			stored.add(attribute);
		}
		return attribute.slot;
	}
}
