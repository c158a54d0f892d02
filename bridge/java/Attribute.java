package gamapar;

import gama.core.metamodel.agent.AbstractAgent;
import gama.core.metamodel.agent.IAgent;
import gama.core.metamodel.shape.GamaPoint;
import gama.core.metamodel.shape.GamaProxyGeometry;
import gama.core.metamodel.shape.IShape;
import gama.gaml.skills.MovingSkill;
import gama.gaml.variables.Variable;

/** An attribute of one species. Where reading or writing it does more than that, GAMA is left to do it. */
final class Attribute {
	static final int NOWHERE = Integer.MAX_VALUE;

	final Layout layout;
	final String name;
	int slot = NOWHERE;

	private final boolean isStored, isLocation, isSeed;
	/** Null unless a write only converts and stores. */
	private final Caster caster;

	Attribute(Layout layout, String name) {
		this.layout = layout;
		this.name = name;
		Variable v = layout.species.getVar(name) instanceof Variable declared ? declared : null;
		boolean unchecked = v != null && v.isEditable() && v.listeners == null
				&& !v.hasFacet("min") && !v.hasFacet("max") && !v.hasFacet("among") && !v.hasFacet("on_change");
		isStored = v != null && v.getter == null && !v.isFunction();
		isLocation = v != null && v.getter != null && name.equals("location") && !layout.isWorld
				&& (v.getter.getSkillClass() == IAgent.class || v.getter.getSkillClass() == MovingSkill.class);
		isSeed = unchecked && layout.isWorld && name.equals("seed") && v.setter != null;
		caster = unchecked && v.setter == null ? new Caster(v.getType()) : null;
	}

	/** Gives a value or Slots.NIL, or null if GAMA must be asked. */
	Object peek(Slots slots) {
		return isStored ? slots.at(slot) : null;
	}

	/** The same, for a living agent's location too. */
	Object peek(AbstractAgent agent, Slots slots) {
		return isLocation ? locationOf(agent) : peek(slots);
	}

	private static GamaPoint locationOf(AbstractAgent agent) {
		IShape shape = agent.getGeometry(null);
		// A newborn with no shape yet draws its place. A proxy always has one, which it would build if asked.
		return shape instanceof GamaProxyGeometry || shape.getInnerGeometry() != null ? shape.getLocation() : null;
	}

	/** Writes, or reports that GAMA must be asked to. */
	boolean poke(Slots slots, Object value) {
		if (caster == null) {
			return isSeed && value instanceof Double seed && layout.model.draws.reseed(seed);
		} else if (slot == NOWHERE || !caster.keeps(value)) {
			return false;
		}
		slots.set(slot, value);
		return true;
	}
}
