package gamapar;

import gama.core.common.geometry.Envelope3D;
import gama.core.metamodel.agent.AbstractAgent;
import gama.core.metamodel.agent.IAgent;
import gama.core.metamodel.population.IPopulation;
import gama.core.metamodel.shape.GamaPoint;
import gama.core.metamodel.shape.IShape;
import gama.core.metamodel.topology.AbstractTopology;
import gama.core.metamodel.topology.CompoundSpatialIndex;
import gama.core.metamodel.topology.ISpatialIndex;
import gama.core.metamodel.topology.ITopology;
import gama.core.metamodel.topology.ITopology.SpatialRelation;
import gama.core.metamodel.topology.continuous.ContinuousTopology;
import gama.core.metamodel.topology.grid.GridTopology;
import gama.gaml.compilation.GamaGetter;
import gama.gaml.expressions.IExpression;
import gama.gaml.expressions.operators.BinaryOperator;
import gama.gaml.expressions.operators.IOperator;
import gama.gaml.operators.Cast;
import gama.gaml.operators.Maths;
import gama.gaml.operators.spatial.SpatialQueries;
import gama.gaml.species.ISpecies;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import org.locationtech.jts.algorithm.RayCrossingCounter;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;

/**
 * The searches within the library's queries. The library sorts what they find and undoes their draws, so only
 * the set matters. It also tests for itself those agents that are outside the world.
 */
final class Searches {
	private static final Field INDEXES = Hidden.field(CompoundSpatialIndex.class, "spatialIndexes");
	private static final Field FAMILIES = Hidden.field(CompoundSpatialIndex.class, "cachedSpeciesIndices");
	private static final Field BOUNDS = Hidden.field(CompoundSpatialIndex.class, "bounds");
	private static final Map<String, SpatialRelation> RELATIONS = Map.of(
			"overlapping", SpatialRelation.OVERLAP, "inside", SpatialRelation.INSIDE, "covering", SpatialRelation.COVER,
			"crossing", SpatialRelation.CROSS, "touching", SpatialRelation.TOUCH, "partiallyOverlapping", SpatialRelation.PARTIALLY_OVERLAP);
	/** A squared distance that is this near the squared radius is left to GAMA's own arithmetic. */
	private static final double DOUBT = 1e-9;

	private final ISpatialIndex whole;
	private final Map<ISpecies, ISpatialIndex> indexes;

	Searches(Model model) {
		whole = model.world.getTopology().getSpatialIndex();
		indexes = Hidden.get(INDEXES, whole);
		List<?> travellers = (List<?>) model.globals.get("gp_travellers"), searched = (List<?>) model.globals.get("gp_searched");
		for (IPopulation<? extends IAgent> population : model.world.getMicroPopulations()) {
			boolean travels = travellers.contains(population.getName()), isSearched = searched.contains(population.getName());
			if (!population.isGrid() && (travels || isSearched)) {
				ISpatialIndex tree = travels ? null : indexes.get(population.getSpecies());
				indexes.put(population.getSpecies(), new Lattice(model, population, Hidden.get(BOUNDS, whole), tree, isSearched));
			}
		}
		Hidden.<Map<?, ?>>get(FAMILIES, whole).clear();
	}

	/** Gives null if the expression is not a search. */
	static Node compile(Model model, IExpression e) {
		Method method = e.getClass() == BinaryOperator.class ? Operators.methodOf((IOperator) e) : null;
		if (method == null || method.getDeclaringClass() != SpatialQueries.class) {
			return null;
		}
		GamaGetter<?> function = ((BinaryOperator) e).getPrototype().getHelper();
		Node[] operands = model.expressions.compile(((BinaryOperator) e).exprs);
		String name = method.getName();
		SpatialRelation relation = RELATIONS.get(name);
		boolean byDistance = name.equals("at_distance"), ofPeers = name.equals("neighbors_at");
		return new Node() {
			@Override
			Object value(Machine m) {
				Object left = operands[0].value(m), right = operands[1].value(m), found = null;
				Searches searches = model.searches();
				if (searches != null && relation != null && right instanceof IShape region) {
					found = searches.related(m.getTopology(), left, Cast.asGeometry(m, region, false), relation);
				} else if (searches != null && byDistance && right instanceof Number radius) {
					found = searches.near(m.getTopology(), left, m.self, radius.doubleValue());
				} else if (searches != null && ofPeers && left instanceof AbstractAgent centre && right instanceof Number radius) {
					found = searches.near(centre.getTopology(), centre.getSpecies(), centre, radius.doubleValue());
				}
				return found != null ? found : function.get(m, left, right);
			}
		};
	}

	/** Gives null, as the searches do, where GAMA must search. */
	private Lattice latticeOf(Object species, ITopology topology) {
		return topology instanceof AbstractTopology t && !t.isTorus() && t.getSpatialIndex() == whole && species instanceof ISpecies
				&& indexes.get(species) instanceof Lattice lattice && lattice.canSearch() && !lattice.population.isEmpty() ? lattice : null;
	}

	private Object near(ITopology topology, Object species, AbstractAgent asker, double radius) {
		Lattice lattice = latticeOf(species, topology);
		IShape source = asker.getGeometry(null);
		if (lattice == null || topology.getClass() != ContinuousTopology.class || !(radius >= 0 && radius < 1e150) || source.getInnerGeometry() == null) {
			return null;
		} else if (!(source.getInnerGeometry() instanceof Point) || radius < 1e-100) {
			Envelope3D box = boxAround(source, radius);
			return search(lattice, box, asker, (agent, x, y, z) -> isIn(box, z) && !(source.euclidianDistanceTo(agent) > radius));
		}
		GamaPoint centre = source.getLocation();
		double cx = centre.x, cy = centre.y, cz = centre.z, squared = radius * radius;
		double reach = radius + DOUBT * (radius + Math.abs(cx) + Math.abs(cy));
		return lattice.search(cx - reach, cx + reach, cy - reach, cy + reach, asker, (agent, x, y, z) -> {
			double gap = (x - cx) * (x - cx) + (y - cy) * (y - cy) + (z - cz) * (z - cz);
			return gap < squared * (1 - DOUBT) || gap < squared * (1 + DOUBT) && source.euclidianDistanceTo(agent) <= radius;
		});
	}

	/** Beyond this box GAMA does not look, which matters for heights: it measures to a line or a polygon on the flat. */
	private static Envelope3D boxAround(IShape source, double radius) {
		Envelope3D box = Envelope3D.of(source.getEnvelope());
		box.expandBy(radius * Maths.SQRT2);
		return box;
	}

	private Object related(ITopology topology, Object species, IShape region, SpatialRelation relation) {
		Lattice lattice = latticeOf(species, topology);
		Geometry geometry = region.getInnerGeometry();
		if (lattice == null || topology.getClass() != ContinuousTopology.class && topology.getClass() != GridTopology.class || geometry == null) {
			return null;
		}
		Envelope3D box = region.getEnvelope().intersection(topology.getEnvironment().getEnvelope());
		if (box.isNull()) {
			return lattice.lists.make(0);
		} else if (geometry instanceof Polygon polygon && polygon.getNumInteriorRing() == 0
				&& (relation == SpatialRelation.OVERLAP || relation == SpatialRelation.INSIDE)) { // for a point they are the same
			Coordinate[] ring = polygon.getExteriorRing().getCoordinates();
			return search(lattice, box, region.getAgent(),
					(agent, x, y, z) -> isIn(box, z) && RayCrossingCounter.locatePointInRing(new Coordinate(x, y), ring) != Location.EXTERIOR);
		}
		PreparedGeometry prepared = PreparedGeometryFactory.prepare(geometry);
		return search(lattice, box, region.getAgent(), (agent, x, y, z) -> isIn(box, z) && AbstractTopology.accept(prepared, agent.getInnerGeometry(), relation));
	}

	private static boolean isIn(Envelope3D box, double z) {
		return z >= box.getMinZ() && z <= box.getMaxZ();
	}

	private static Object search(Lattice lattice, Envelope box, IAgent except, Lattice.Sieve sieve) {
		return lattice.search(box.getMinX(), box.getMaxX(), box.getMinY(), box.getMaxY(), except, sieve);
	}
}
