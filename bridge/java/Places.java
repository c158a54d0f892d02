package gamapar;

import gama.core.metamodel.shape.GamaPoint;
import gama.core.metamodel.topology.ITopology;
import gama.core.metamodel.topology.continuous.ContinuousTopology;
import gama.core.metamodel.topology.continuous.RootTopology;
import gama.gaml.compilation.GamaGetter;
import gama.gaml.expressions.operators.IOperator;
import gama.gaml.expressions.operators.TypeFieldExpression;
import gama.gaml.operators.Comparison;
import gama.gaml.types.Types;
import java.util.List;

/** The operators of points that the library's checks are made of. */
final class Places {
	private Places() {}

	/** Gives null for any other operator. */
	static Node of(IOperator e, String overload, Node[] operands, GamaGetter<?> function) {
		Node a = operands[0], b = operands[operands.length - 1];
		if (e instanceof TypeFieldExpression && e.arg(0).getGamlType() == Types.POINT && List.of("x", "y").contains(e.getName())) {
			boolean isX = e.getName().equals("x");
			return new Node.Real() {
				@Override
				double real(Machine m) {
					GamaPoint p = (GamaPoint) a.value(m);
					return isX ? p.x : p.y;
				}
			};
		}
		return switch (overload) {
			case "Points.toPoint(IExpression,IExpression)" -> new Node() {
				@Override
				Object value(Machine m) {
					return new GamaPoint(a.real(m), b.real(m));
				}
			};
			case "Comparison.less(GamaPoint,GamaPoint)" -> new Node.Test() {
				@Override
				boolean test(Machine m) {
					Object left = a.value(m), right = b.value(m);
					return Comparison.less((GamaPoint) left, (GamaPoint) right);
				}
			};
			case "SpatialRelations.distance_to(GamaPoint,GamaPoint)" -> new Distance(a, b, function);
			case "SpatialCreation.circle(Double)" -> Circles.of(a, null, function);
			case "SpatialCreation.circle(Double,GamaPoint)" -> Circles.of(a, b, function);
			default -> null;
		};
	}

	private static final class Distance extends Node {
		private final Node from, to;
		private final GamaGetter<?> function;
		/** The last topology that was found to be a plane. */
		private ITopology plane;

		Distance(Node from, Node to, GamaGetter<?> function) {
			this.from = from;
			this.to = to;
			this.function = function;
		}

		@Override
		Object value(Machine m) {
			Object a = from.value(m), b = to.value(m);
			return isStraight(m, a, b) ? ((GamaPoint) a).euclidianDistanceTo((GamaPoint) b) : function.get(m, a, b);
		}

		@Override
		double real(Machine m) {
			Object a = from.value(m), b = to.value(m);
			return isStraight(m, a, b) ? ((GamaPoint) a).euclidianDistanceTo((GamaPoint) b) : toReal(m, function.get(m, a, b));
		}

		private boolean isStraight(Machine m, Object a, Object b) {
			ITopology t = m.getTopology();
			if (t != plane && t != null && (t.getClass() == ContinuousTopology.class || t.getClass() == RootTopology.class) && !t.isTorus()) {
				plane = t;
			}
			return t == plane && t != null && a instanceof GamaPoint && b instanceof GamaPoint && a != b;
		}
	}
}
