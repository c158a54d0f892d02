package gamapar;

import gama.core.metamodel.agent.AbstractAgent;
import gama.core.metamodel.agent.IAgent;
import gama.core.metamodel.shape.GamaPoint;
import gama.core.metamodel.shape.GamaProxyGeometry;
import gama.core.metamodel.shape.IShape;
import gama.gaml.expressions.IExpression;
import gama.gaml.skills.MovingSkill;
import gama.gaml.types.Types;
import gama.gaml.variables.Variable;
import org.locationtech.jts.geom.Point;

/** An attribute of one species. Where reading or writing it does more than that, GAMA is left to do it. */
final class Attribute {
	static final int NOWHERE = Integer.MAX_VALUE;

	final Layout layout;
	final String name;
	int slot = NOWHERE;

	/** Null if the species does not declare it. */
	private final Variable variable;
	private final boolean isStored, isLocation, isSeed, isUsage;
	/** Null unless a write only converts, keeps a float within any bounds, and stores. */
	private final Caster caster;
	private final boolean isBounded;
	/** Compiled when they are first needed. */
	private Node least, most;

	Attribute(Layout layout, String name) {
		this.layout = layout;
		this.name = name;
		Variable v = variable = layout.species.getVar(name) instanceof Variable declared ? declared : null;
		boolean isFree = v != null && v.isEditable() && v.listeners == null && !v.hasFacet("among") && !v.hasFacet("on_change");
		isBounded = v != null && (v.hasFacet("min") || v.hasFacet("max"));
		isStored = v != null && v.getter == null && !v.isFunction();
		isLocation = v != null && v.getter != null && name.equals("location") && !layout.isWorld
				&& (v.getter.getSkillClass() == IAgent.class || v.getter.getSkillClass() == MovingSkill.class);
		boolean isOfGenerator = isFree && !isBounded && layout.isWorld && v.getter != null && v.setter != null;
		isSeed = isOfGenerator && name.equals("seed");
		isUsage = isOfGenerator && name.equals("rng_usage");
		caster = isFree && v.setter == null && (!isBounded || v.getType() == Types.FLOAT && isPlainBound("min") && isPlainBound("max")) ? new Caster(v.getType()) : null;
	}

	/** GAMA works out a constant in another way, which shows unless it is a literal. */
	private boolean isPlainBound(String facet) {
		IExpression e = variable.getFacet(facet);
		return e == null || Expressions.isLiteral(e) || !e.isConst();
	}

	/** Gives a value or Slots.NIL, or null if GAMA must be asked. */
	Object peek(Slots slots) {
		return isStored ? slots.at(slot) : null;
	}

	/** The same, for a living agent's location and the world's generator too. */
	Object peek(AbstractAgent agent, Slots slots) {
		if (isStored) {
			return slots.at(slot);
		} else if (isLocation) {
			return locationOf(agent, slots);
		}
		return isSeed ? (Object) layout.model.world.getSeed() : isUsage ? layout.model.world.getUsage() : null;
	}

	private GamaPoint locationOf(AbstractAgent agent, Slots slots) {
		if (slots.centre != null) {
			return slots.centre.clone();
		}
		IShape shape = agent.getGeometry(null);
		// A newborn with no shape yet draws its place. A proxy always has one, which it would build if asked.
		if (shape instanceof GamaProxyGeometry) {
			return shape.getLocation();
		} else if (shape.getInnerGeometry() instanceof Point point) {
			return (GamaPoint) point.getCoordinate();
		} else if (shape.getInnerGeometry() == null) {
			return null;
		} else if (layout.isStill()) {
			slots.centre = shape.getLocation().clone();
		}
		return shape.getLocation();
	}

	/** Writes, or reports that GAMA must be asked to. */
	boolean poke(Slots slots, Object value) {
		if (caster == null) {
			if (isUsage && value instanceof Integer usage) {
				layout.model.world.setUsage(usage);
				return true;
			}
			return isSeed && value instanceof Double seed && layout.model.draws.reseed(seed);
		} else if (isBounded || slot == NOWHERE || !caster.keeps(value)) {
			return false;
		}
		slots.set(slot, value);
		return true;
	}

	/** Writes to a living agent in the slower ways. */
	void write(Machine m, AbstractAgent agent, Slots slots, Object value) {
		if (variable == null) {
			m.setAgentVarValue(agent, name, value);
			return;
		}
		AbstractAgent outer = m.self;
		m.self = agent;
		try {
			if (isBounded && caster != null && slot != NOWHERE && value instanceof Double x) {
				slots.set(slot, withinBounds(m, x));
			} else {
				variable.setVal(m, agent, value);
			}
		} finally {
			m.leaveFor(outer);
		}
	}

	private Double withinBounds(Machine m, Double x) {
		if (most == null) {
			least = compileBound("min", Double.NEGATIVE_INFINITY);
			most = compileBound("max", Double.POSITIVE_INFINITY);
		}
		double bound = bound(m, least);
		return x < bound || x > (bound = bound(m, most)) ? (Double) bound : x;
	}

	private Node compileBound(String facet, double none) {
		return variable.getFacet(facet) == null ? new Node.Constant(none) : layout.model.expressions.compile(variable.getFacet(facet));
	}

	/** One that cannot be worked out is 0. */
	private static double bound(Machine m, Node node) {
		return node instanceof Node.Constant || !m.stopped && !m.self.dead() ? Node.toReal(m, node.attempt(m)) : 0;
	}
}
