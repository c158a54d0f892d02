package gamapar;

import gama.core.common.util.RandomUtils;
import gama.core.kernel.simulation.SimulationAgent;
import gama.core.util.random.IGamaRNG;
import java.lang.invoke.VarHandle;
import java.util.Random;

/** Java's generator, which is seeded in place. GAMA makes a new one for each seed, and the library seeds it for each step. */
final class Draws extends Random implements IGamaRNG {
	private static final long serialVersionUID = 1;
	private static final VarHandle SEED = Hidden.handle(RandomUtils.class, "seed");
	private static final VarHandle GENERATOR = Hidden.handle(RandomUtils.class, "generator");
	private static final long FACTOR = 0x5DEECE66DL, ADDEND = 11, MASK = (1L << 48) - 1;

	private final transient SimulationAgent world;
	private long state;
	private int usage;
	private boolean mayHaveSpare;

	Draws(SimulationAgent world) {
		super(0);
		this.world = world;
	}

	/** Does what assigning the world's seed does, or reports that GAMA must. */
	boolean reseed(Double seed) {
		RandomUtils random = world.getRandomGenerator();
		if (!(seed >= 1) || !"java".equals(random.getRngName())) {
			return false;
		}
		SEED.set(random, seed);
		GENERATOR.set(random, (IGamaRNG) this);
		state = (Long.reverseBytes(Double.doubleToRawLongBits(seed)) ^ FACTOR) & MASK;
		usage = 0;
		if (mayHaveSpare) {
			mayHaveSpare = false;
			super.setSeed(0); // drops it
		}
		return true;
	}

	@Override
	protected int next(int bits) {
		usage++;
		state = (state * FACTOR + ADDEND) & MASK;
		return (int) (state >>> 48 - bits);
	}

	@Override
	public synchronized double nextGaussian() {
		mayHaveSpare = true;
		return super.nextGaussian();
	}

	@Override
	public synchronized void setSeed(long seed) {
		super.setSeed(seed);
		state = (seed ^ FACTOR) & MASK;
	}

	@Override
	public int getUsage() {
		return usage;
	}

	/** Skips so many numbers, in as many doublings as that has bits. */
	@Override
	public void setUsage(int skipped) {
		long factor = FACTOR, addend = ADDEND;
		for (int n = skipped; n > 0; n >>= 1) {
			if ((n & 1) != 0) {
				state = (state * factor + addend) & MASK;
			}
			addend *= factor + 1;
			factor *= factor;
		}
		usage += Math.max(0, skipped);
	}

	@Override
	public Random getRandomGenerator() {
		return this;
	}
}
