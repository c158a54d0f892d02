package gamapar;

import gama.core.common.geometry.GeometryUtils;
import gama.core.metamodel.shape.GamaPoint;
import gama.core.metamodel.shape.GamaShapeFactory;
import gama.core.metamodel.shape.IShape;
import gama.gaml.operators.spatial.SpatialPunctal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.locationtech.jts.algorithm.Distance;

/**
 * The legs of a path over some roads, from a source to a target: each is its road, in the direction
 * of travel, and the first and the last are cut at the ends. Package graph has the same in Go.
 */
final class Course {
	private final List<Network.Road> roads;
	private final IShape target;
	private final GamaPoint[][] legs;
	private final int last;
	/** Where the last leg is left, in place of the point with this number. It is found when it is needed. */
	private Junction stop;

	private record Junction(GamaPoint at, int next) {}

	/** Says that the arithmetic comes to a case that only GAMA knows. */
	static final class Doubt extends RuntimeException {
		private static final long serialVersionUID = 1;

		Doubt() {
			super(null, null, false, false);
		}
	}

	Course(List<Network.Road> roads, boolean directed, IShape source, IShape target) {
		this.roads = roads;
		this.target = target;
		legs = new GamaPoint[roads.size()][];
		last = legs.length - 1;
		for (Network.Road road : roads) {
			if (road.points == null) {
				throw new Doubt();
			}
		}
		GamaPoint at = directed ? null : start(source);
		for (int i = 0; i <= last; i++) {
			Network.Road road = roads.get(i);
			GamaPoint first = road.points[0];
			legs[i] = !directed && at.distance3D(first) > at.distance3D(road.back[0]) ? road.back : road.points;
			at = end(legs[i]);
		}
		if (!source.equals(end(legs[0]))) {
			Junction cut = cut(legs[0], source);
			legs[0] = Arrays.copyOfRange(legs[0], cut.next - 1, legs[0].length);
			legs[0][0] = cut.at;
			refuseRing(legs[0]);
		}
	}

	/** Returns the end of the first road from which the path sets out. */
	private GamaPoint start(IShape source) {
		Network.Road first = roads.get(0);
		GamaPoint a = first.points[0], b = first.back[0];
		boolean forward = last == 0
				? source.euclidianDistanceTo(a) < SpatialPunctal._closest_point_to(target.getLocation(), first.shape).distance3D(a)
				: distance(roads.get(1).points, a) > distance(roads.get(1).points, b);
		return forward ? a : b;
	}

	/** Weights, unless null, replace those of the roads. */
	Stride advance(GamaPoint from, double reach, Map<?, ?> weights) {
		int leg = 0;
		double least = chord(0, from);
		for (int i = 1; i <= last && least > 0; i++) {
			double d = chord(i, from);
			if (d < least) {
				leg = i;
				least = d;
			}
		}
		Junction start = meet(legs[leg], from);
		Stride stride = new Stride(start.at, reach);
		for (int point = start.next; leg <= last; leg++, point = 1) {
			GamaPoint[] points = leg(leg);
			double rate = rate(roads.get(leg), weights);
			for (; point < points.length; point++) {
				boolean stops = leg == last && point == stop.next;
				if (!stride.towards(stops ? stop.at : points[point], rate) || stops) {
					break;
				}
			}
			if (stride.left == 0) {
				break;
			}
		}
		if (roads.get(last).isNear(stride.at) && leg(last) != null && stride.at.equals(stop.at)) {
			stride.at = new GamaPoint(target.getLocation());
		}
		return stride;
	}

	private GamaPoint[] leg(int i) {
		if (i == last && stop == null) {
			if (!target.equals(end(legs[i]))) {
				Junction cut = cut(legs[i], target);
				legs[i] = Arrays.copyOf(legs[i], cut.next + 1);
				legs[i][cut.next] = cut.at;
				refuseRing(legs[i]);
			}
			stop = meet(legs[i], target.getLocation());
		}
		return legs[i];
	}

	/** GAMA takes each leg for the straight line between its ends. */
	private double chord(int i, GamaPoint p) {
		GamaPoint[] points = leg(i);
		return Distance.pointToSegment(p, points[0], end(points));
	}

	private static double rate(Network.Road road, Map<?, ?> weights) {
		Object weight = weights == null ? road.weight : weights.get(road.shape);
		if (weight instanceof Double w && w >= 0 && Double.isFinite(w / road.length)) {
			return w / road.length;
		}
		throw new Doubt();
	}

	/** Returns where an end divides a line. One that is all but on it is taken as it is. */
	private static Junction cut(GamaPoint[] line, IShape end) {
		GamaPoint at = new GamaPoint(end.getLocation());
		double gap = end.isPoint() ? distance(line, at) : end.euclidianDistanceTo(shape(line));
		if (gap > 0.01 || gap > 0 && gap > line[0].distance3D(end(line)) / 2000 && gap > shape(line).getPerimeter() / 1000) {
			at = level(line, SpatialPunctal._closest_point_to(end, shape(line)));
		}
		return new Junction(at, nearestPiece(line, at) + 1);
	}

	/** Returns where a line is joined from a point. */
	private static Junction meet(GamaPoint[] line, GamaPoint p) {
		for (int i = 0; i < line.length; i++) {
			if (line[i].equals(p)) {
				return new Junction(new GamaPoint(p), i + 1);
			}
		}
		GamaPoint at = level(line, SpatialPunctal._closest_point_to(p, shape(line)));
		return new Junction(at, nearestPiece(line, at) + 1);
	}

	/** Gives a point of a line its height, which is no number if GAMA comes to a piece of no length on the way. */
	private static GamaPoint level(GamaPoint[] line, GamaPoint p) {
		for (int piece = nearestPiece(line, p); piece >= 0; piece--) {
			if (line[piece].equals(line[piece + 1])) {
				throw new Doubt();
			}
		}
		return new GamaPoint(p.x, p.y, 0);
	}

	/** GAMA may turn a line that closes. */
	private static void refuseRing(GamaPoint[] line) {
		if (line.length > 2 && line[0].equals2D(end(line))) {
			throw new Doubt();
		}
	}

	private static int nearestPiece(GamaPoint[] line, GamaPoint p) {
		int piece = 0;
		double least = Double.MAX_VALUE;
		for (int i = 0; i + 1 < line.length; i++) {
			double d = Distance.pointToSegment(p, line[i], line[i + 1]);
			if (d < least) {
				piece = i;
				least = d;
			}
		}
		return piece;
	}

	static double distance(GamaPoint[] line, GamaPoint p) {
		double least = Double.MAX_VALUE;
		for (int i = 0; i + 1 < line.length && least > 0; i++) {
			least = Math.min(least, Distance.pointToSegment(p, line[i], line[i + 1]));
		}
		return least;
	}

	private static IShape shape(GamaPoint[] line) {
		return GamaShapeFactory.createFrom(GeometryUtils.GEOMETRY_FACTORY.createLineString(line));
	}

	private static GamaPoint end(GamaPoint[] line) {
		return line[line.length - 1];
	}
}
