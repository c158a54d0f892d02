package gamapar;

import gama.core.common.geometry.GamaGeometryFactory;
import gama.core.common.geometry.GeometryUtils;
import gama.core.metamodel.shape.GamaPoint;
import gama.core.metamodel.shape.GamaShapeFactory;
import gama.core.metamodel.shape.IShape;
import gama.gaml.compilation.GamaGetter;
import gama.gaml.types.GamaGeometryType;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Polygon;

/**
 * GAML's circle, without the general buffering that GAMA makes it by. Each of its vertices is the centre plus
 * the radius times a vertex of the unit circle, which is asked of GAMA once.
 */
final class Circles {
	private static final Coordinate[] UNIT = GamaGeometryType.buildCircle(1, new GamaPoint(0, 0)).getInnerGeometry().getCoordinates();

	private Circles() {}

	/** The centre is null for a circle round the agent. */
	static Node of(Node radius, Node centre, GamaGetter<?> function) {
		return new Node() {
			@Override
			Object value(Machine m) {
				double r = radius.real(m);
				Object at = centre == null ? m.self.getLocation() : centre.value(m);
				// Rounding may merge the vertices of a circle that is tiny beside its distance from the origin.
				if (at instanceof GamaPoint p && r > 1e-6 * (Math.abs(p.x) + Math.abs(p.y)) && r > 1e-50 && r < 1e50) {
					return around(p, r);
				}
				return centre == null ? function.get(m, r) : function.get(m, r, at);
			}
		};
	}

	private static IShape around(GamaPoint centre, double radius) {
		GamaPoint[] ring = new GamaPoint[UNIT.length];
		for (int i = 0; i < ring.length; i++) {
			boolean isStart = i == 0 || i == ring.length - 1; // it keeps a y of -0
			ring[i] = new GamaPoint(centre.x + radius * UNIT[i].x, isStart ? centre.y : centre.y + radius * UNIT[i].y, centre.z);
		}
		GamaGeometryFactory factory = GeometryUtils.GEOMETRY_FACTORY;
		IShape shape = GamaShapeFactory.createFrom(new Polygon(factory.createLinearRing(factory.getCoordinateSequenceFactory().create(ring, false)), null, factory));
		shape.setGeometricalType(IShape.Type.CIRCLE);
		return shape;
	}
}
