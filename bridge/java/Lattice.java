package gamapar;

import gama.core.common.geometry.Envelope3D;
import gama.core.metamodel.agent.AbstractAgent;
import gama.core.metamodel.agent.IAgent;
import gama.core.metamodel.population.IPopulation;
import gama.core.metamodel.shape.GamaPoint;
import gama.core.metamodel.shape.IShape;
import gama.core.metamodel.topology.GamaQuadTree;
import gama.core.metamodel.topology.ISpatialIndex;
import gama.core.metamodel.topology.filter.IAgentFilter;
import gama.core.runtime.IScope;
import gama.core.util.GamaList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Point;

/**
 * Stands in for GAMA's quadtree of one species, and so hears of every move.
 *
 * <p>It keeps the agents in square cells for the library's searches, as long as all of them are points. GAMA's
 * own searches still go to a quadtree. Where LPs hold different agents, no result can depend on that tree's
 * history, so it is not kept up until somebody reads it.
 */
final class Lattice implements ISpatialIndex {
	private static final int MOST_ACROSS = 512, SEARCHES_PER_REVIEW = 4096;

	static final class Cell {
		private AbstractAgent[] agents = new AbstractAgent[4];
		private double[] places = new double[3 * 4];
		private int size;
	}

	/** Decides on an agent whose place is within the box that is searched. */
	interface Sieve {
		boolean passes(AbstractAgent agent, double x, double y, double z);
	}

	private final Model model;
	final IPopulation<? extends IAgent> population;
	final Lists.Maker lists;
	private final Envelope bounds;
	private ISpatialIndex tree;

	/** Null if the species is not searched, or has had an agent that is not a point. */
	private Cell[] cells;
	private int across;
	private double scale;
	private int searches;
	private double widths;

	/** With no tree, one is made when it is needed. */
	Lattice(Model model, IPopulation<? extends IAgent> population, Envelope bounds, ISpatialIndex tree, boolean isSearched) {
		this.model = model;
		this.population = population;
		this.bounds = bounds;
		this.tree = tree;
		lists = new Lists.Maker(model.world.getScope().getType(population.getName()));
		if (isSearched) {
			divide(MOST_ACROSS / 8, population);
		}
	}

	boolean canSearch() {
		return cells != null;
	}

	private void divide(int count, List<? extends IAgent> agents) {
		across = count;
		scale = count / side();
		cells = new Cell[count * count];
		for (int i = 0; i < agents.size() && cells != null; i++) {
			file((AbstractAgent) agents.get(i));
		}
	}

	private double side() {
		return Math.max(bounds.getWidth(), bounds.getHeight());
	}

	private int column(double x) {
		return Math.max(0, Math.min(across - 1, (int) ((x - bounds.getMinX()) * scale)));
	}

	private int row(double y) {
		return Math.max(0, Math.min(across - 1, (int) ((y - bounds.getMinY()) * scale)));
	}

	private void file(AbstractAgent agent) {
		Slots slots = model.slots(agent);
		if (slots == null) {
			return; // it is dead
		} else if (!(agent.getGeometry(null).getInnerGeometry() instanceof Point)) {
			cells = null;
			return;
		}
		GamaPoint at = agent.getGeometry(null).getLocation();
		int number = row(at.y) * across + column(at.x);
		Cell cell = cells[number] != null ? cells[number] : (cells[number] = new Cell());
		if (cell.size == cell.agents.length) {
			cell.agents = Arrays.copyOf(cell.agents, 2 * cell.size);
			cell.places = Arrays.copyOf(cell.places, 6 * cell.size);
		}
		slots.cell = cell;
		slots.rank = cell.size++;
		cell.agents[slots.rank] = agent;
		cell.places[3 * slots.rank] = at.x;
		cell.places[3 * slots.rank + 1] = at.y;
		cell.places[3 * slots.rank + 2] = at.z;
	}

	private static void unfile(IAgent agent) {
		if (!(agent.getAttributes(false) instanceof Slots slots) || slots.cell == null) {
			return;
		}
		Cell cell = slots.cell;
		AbstractAgent last = cell.agents[--cell.size];
		cell.agents[slots.rank] = last;
		cell.agents[cell.size] = null;
		System.arraycopy(cell.places, 3 * cell.size, cell.places, 3 * slots.rank, 3);
		if (last.getAttributes(false) instanceof Slots moved) {
			moved.rank = slots.rank;
		}
		slots.cell = null;
	}

	/** Gives, in no order, the living agents within a box that pass a sieve, all but one. */
	GamaList<Object> search(double left, double right, double top, double bottom, IAgent except, Sieve sieve) {
		review(Math.max(right - left, bottom - top));
		GamaList<Object> found = lists.make(0);
		int firstColumn = column(left), lastColumn = column(right), lastRow = row(bottom);
		for (int row = row(top); row <= lastRow; row++) {
			for (int number = row * across + firstColumn; number <= row * across + lastColumn; number++) {
				Cell cell = cells[number];
				for (int i = 0; cell != null && i < cell.size; i++) {
					double x = cell.places[3 * i], y = cell.places[3 * i + 1];
					if (x >= left & x <= right & y >= top & y <= bottom) {
						AbstractAgent agent = cell.agents[i];
						if (agent != except && sieve.passes(agent, x, y, cell.places[3 * i + 2]) && !agent.dead()) {
							found.add(agent);
						}
					}
				}
			}
		}
		return found;
	}

	/** Keeps the cells about as wide as the searches. */
	private void review(double width) {
		widths += Math.max(0, Math.min(width, side()));
		if (++searches < SEARCHES_PER_REVIEW) {
			return;
		}
		int wanted = (int) Math.max(1, Math.min(MOST_ACROSS, 1.5 * side() * searches / widths));
		searches = 0;
		widths = 0;
		if (2 * wanted > 3 * across || 3 * wanted < 2 * across) {
			List<IAgent> agents = new ArrayList<>();
			for (Cell cell : cells) {
				if (cell != null) {
					agents.addAll(Arrays.asList(cell.agents).subList(0, cell.size));
				}
			}
			divide(wanted, agents);
		}
	}

	@Override
	public void insert(IAgent agent) {
		if (tree != null) {
			tree.insert(agent);
		}
		if (cells != null) {
			unfile(agent);
			file((AbstractAgent) agent);
		}
	}

	@Override
	public void remove(Envelope3D previous, IAgent agent) {
		if (tree != null) {
			tree.remove(previous, agent);
		}
		if (cells != null) {
			unfile(agent);
		}
	}

	/** Goes back to keeping up the quadtree, for good. */
	ISpatialIndex tree() {
		if (tree == null) {
			tree = GamaQuadTree.create(bounds, false);
			population.forEach(tree::insert);
		}
		return tree;
	}

	@Override
	public IAgent firstAtDistance(IScope scope, IShape source, double distance, IAgentFilter filter) {
		return tree().firstAtDistance(scope, source, distance, filter);
	}

	@Override
	public Collection<IAgent> firstAtDistance(IScope scope, IShape source, double distance, IAgentFilter filter, int number, Collection<IAgent> chosen) {
		return tree().firstAtDistance(scope, source, distance, filter, number, chosen);
	}

	@Override
	public Collection<IAgent> allInEnvelope(IScope scope, IShape source, Envelope box, IAgentFilter filter, boolean contained) {
		return tree().allInEnvelope(scope, source, box, filter, contained);
	}

	@Override
	public Collection<IAgent> allAtDistance(IScope scope, IShape source, double distance, IAgentFilter filter) {
		return tree().allAtDistance(scope, source, distance, filter);
	}

	@Override
	public void dispose() {
		if (tree != null) {
			tree.dispose();
		}
	}
}
