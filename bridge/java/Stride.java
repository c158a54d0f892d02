package gamapar;

import gama.core.metamodel.agent.IAgent;
import gama.core.metamodel.shape.GamaPoint;
import gama.core.runtime.IScope;
import gama.gaml.operators.spatial.SpatialRelations;
import gama.gaml.skills.MovingSkill;

/** One move of an agent, worked out before it is made. Package graph has the same in Go. */
final class Stride {
	/** That of an agent with no way to its target. */
	static final Stride NONE = new Stride(null, 0);

	GamaPoint at;
	/** What remains of the reach. */
	double left;
	private double gone;
	/** These give the heading, once they are set. */
	private GamaPoint from, to;

	Stride(GamaPoint at, double reach) {
		this.at = at == null ? null : new GamaPoint(at);
		left = reach;
	}

	static Stride straight(GamaPoint from, GamaPoint to, double reach) {
		Stride stride = new Stride(from, reach);
		stride.towards(new GamaPoint(to), 1);
		if (stride.at.equals(to)) {
			stride.at = stride.to;
		}
		return stride;
	}

	/** Goes on to a point, at a cost for each unit of distance, and reports whether it goes beyond. */
	boolean towards(GamaPoint p, double rate) {
		double distance = p.distance3D(at), cost = rate * distance;
		from = at;
		to = p;
		if (left < cost) {
			double share = left / cost;
			at = new GamaPoint(at.x + share * (p.x - at.x), at.y + share * (p.y - at.y), at.z + share * (p.z - at.z));
			gone += distance * share;
			left = 0;
			return false;
		}
		at = p;
		gone += distance;
		left -= cost;
		return left > 0;
	}

	void apply(IScope scope, IAgent agent, MovingSkill skill) {
		agent.setAttribute("real_speed", speed(scope));
		if (this != NONE) {
			double heading = heading(scope);
			if (heading % 360 == 0) {
				skill.setLocation(agent, new GamaPoint(at)); // which can decide the sign of that zero
			} else {
				agent.setLocation(new GamaPoint(at));
			}
			skill.setHeading(agent, heading);
		}
	}

	private double speed(IScope scope) {
		return this == NONE ? 0.0 : gone / scope.getClock().getStepInSeconds();
	}

	private double heading(IScope scope) {
		return from == null ? 0 : SpatialRelations.towards(scope, from, to);
	}

	/** Reports whether an agent is as this would have left it. */
	boolean describes(IScope scope, IAgent agent) {
		if (!Double.valueOf(speed(scope)).equals(agent.getAttribute("real_speed"))) {
			return false;
		} else if (this == NONE) {
			return true;
		}
		GamaPoint place = agent.getTopology().normalizeLocation(scope, new GamaPoint(at), false);
		double rounding = agent.isPoint() ? 0 : 1e-9 * (1 + at.norm()); // a shape's location is worked out from its outline
		return place != null && agent.getLocation().distance3D(place) <= rounding
				&& agent.getAttribute("heading") instanceof Double heading && heading == heading(scope) % 360;
	}

	boolean isLike(Stride other) {
		return same(at, other.at) && same(from, other.from) && same(to, other.to) && gone == other.gone;
	}

	private static boolean same(GamaPoint a, GamaPoint b) {
		return a == b || a != null && b != null && Double.compare(a.x, b.x) == 0 && Double.compare(a.y, b.y) == 0 && Double.compare(a.z, b.z) == 0;
	}
}
