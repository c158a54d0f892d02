package gamapar;

import gama.core.kernel.simulation.SimulationAgent;
import gama.core.metamodel.agent.AbstractAgent;
import gama.core.metamodel.agent.IAgent;
import gama.core.runtime.ExecutionResult;
import gama.core.runtime.ExecutionScope;
import gama.core.runtime.FlowStatus;
import gama.core.runtime.GAMA;
import gama.core.runtime.IExecutionContext;
import gama.core.runtime.IScope;
import gama.core.runtime.exceptions.GamaRuntimeException;
import gama.gaml.compilation.ISymbol;
import gama.gaml.expressions.IExpression;
import gama.gaml.statements.Arguments;
import gama.gaml.statements.IExecutable;
import gama.gaml.types.Types;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Map;

/** The scope of one command. Nodes use its fields, and GAMA's own code the methods that it overrides. */
@SuppressWarnings("rawtypes")
final class Machine extends ExecutionScope {
	private static final Field SETTINGS = Hidden.field(ExecutionScope.class, "additionalContext");
	private static final MethodHandle INHERIT = Hidden.method(SETTINGS.getType(), "copyFrom", SETTINGS.getType());
	private static final VarHandle FLOW = Hidden.handle(ExecutionScope.class, "flowStatus");
	private static final String READ_ATTRIBUTES = "%read";

	final Model model;
	AbstractAgent self;
	/** A break, a return or the like is under way, so no statement starts and no attribute is read. */
	boolean stopped;
	/** What the library's action has to tell gamapar. */
	String result;

	// The bindings, oldest first, with what each hides. Those from base on are the innermost block's.
	private Name[] bound = new Name[64];
	private Object[] hiddenValues = new Object[64];
	private int[] hiddenDepths = new int[64];
	private int top, base;

	// What GAMA's own code has entered. Nodes keep theirs on Java's stack.
	private final ArrayList<AbstractAgent> outerAgents = new ArrayList<>();
	private final ArrayList<Integer> outerBases = new ArrayList<>();

	Machine(Model model) {
		super(model.world);
		this.model = model;
		self = model.world;
		try {
			Object unused = INHERIT.invokeExact(SETTINGS.get(this), SETTINGS.get(model.world.getScope()));
		} catch (Throwable e) {
			throw Hidden.unchecked(e);
		}
	}

	/** Starts a block, and gives what {@link #close(int)} needs. */
	int open() {
		int outer = base;
		base = top;
		return outer;
	}

	void close(int outer) {
		unbind(base);
		base = outer;
	}

	private void unbind(int down) {
		while (top > down) {
			Name name = bound[--top];
			name.value = hiddenValues[top];
			name.depth = hiddenDepths[top];
		}
	}

	void bind(Name name, Object value) {
		if (name.depth <= base) {
			if (top == bound.length) {
				grow();
			}
			bound[top] = name;
			hiddenValues[top] = name.value;
			hiddenDepths[top] = name.depth;
			name.depth = ++top;
		}
		name.value = value;
	}

	private void grow() {
		bound = Arrays.copyOf(bound, 2 * top);
		hiddenValues = Arrays.copyOf(hiddenValues, 2 * top);
		hiddenDepths = Arrays.copyOf(hiddenDepths, 2 * top);
	}

	/** Goes back to an agent. A death stops only the code of the one that died. */
	void leaveFor(AbstractAgent outer) {
		if (self != outer) {
			self = outer;
			end(FlowStatus.DIE);
		}
	}

	/** Ends a break, a return or the like, and reports whether it was under way. */
	boolean end(FlowStatus status) {
		if (stopped && flow() == status) {
			setFlowStatus(FlowStatus.NORMAL);
			return true;
		}
		return false;
	}

	/** Reports what a statement threw. It returns only after a warning, and the statement's value is then nil. */
	void report(Throwable thrown) {
		if (thrown instanceof OutOfMemoryError error) {
			throw error;
		}
		GAMA.reportAndThrowIfNeeded(this, GamaRuntimeException.create(thrown, this), true);
	}

	@Override
	public ExecutionResult execute(IExecutable code, IAgent target, boolean inTargetsScope, Arguments args) {
		Node node = args == null && !inTargetsScope ? model.statements.find(code) : null;
		if (node == null) {
			return super.execute(code, target, inTargetsScope, args);
		} else if (target == null || stopped || target.dead()) {
			return ExecutionResult.FAILED;
		}
		AbstractAgent outer = self;
		self = (AbstractAgent) target;
		try {
			return ExecutionResult.withValue(node.attempt(this));
		} finally {
			leaveFor(outer);
		}
	}

	@Override
	public ExecutionResult evaluate(IExpression expression, IAgent agent) {
		return super.evaluate(model.expressions.ofFacet(expression), agent);
	}

	@Override
	public IAgent getAgent() {
		return self;
	}

	@Override
	public SimulationAgent getSimulation() {
		return self == null ? null : self.getSimulation();
	}

	@Override
	public boolean push(IAgent agent) {
		if (agent == self) {
			return false;
		}
		outerAgents.add(self);
		self = (AbstractAgent) agent;
		return true;
	}

	@Override
	public void pop(IAgent agent) {
		self = outerAgents.removeLast();
		end(FlowStatus.DIE);
	}

	@Override
	public void push(ISymbol block) {
		outerBases.add(open());
	}

	@Override
	public void pop(ISymbol block) {
		close(outerBases.removeLast());
	}

	@Override
	public void setCurrentSymbol(ISymbol statement) {
		// Only GAMA's editor shows it.
	}

	@Override
	public void setFlowStatus(FlowStatus status) {
		FLOW.set((ExecutionScope) this, status);
		stopped = status != FlowStatus.NORMAL;
	}

	@Override
	public FlowStatus getAndClearFlowStatus(FlowStatus status) {
		return end(status) ? status : flow();
	}

	private FlowStatus flow() {
		return (FlowStatus) FLOW.get((ExecutionScope) this);
	}

	@Override
	public Object getVarValue(String name) {
		return model.name(name).value;
	}

	@Override
	public void setVarValue(String name, Object value) {
		setVarValue(name, value, false);
	}

	@Override
	public void setVarValue(String text, Object value, boolean inThisBlock) {
		Name name = model.name(text);
		if (inThisBlock) {
			bind(name, value);
		} else if (name.depth > 0) {
			name.value = value;
		}
	}

	@Override
	public void addVarWithValue(String name, Object value) {
		bind(model.name(name), value);
	}

	@Override
	public void saveAllVarValuesIn(Map<String, Object> saved) {
		for (int i = base; saved != null && i < top; i++) {
			saved.put(bound[i].text, bound[i].value);
		}
	}

	@Override
	public void removeAllVars() {
		unbind(base);
	}

	@Override
	public boolean hasArg(String name) {
		return model.name(name).depth > base;
	}

	@Override
	public Object getArg(String text, int type) {
		Name name = model.name(text);
		return Types.get(type).cast(this, name.depth > base ? name.value : null, null, false);
	}

	@Override
	public void setEach(String name, Object value) {
		model.name(name).element = value;
	}

	@Override
	public Object getEach(String name) {
		return model.name(name).element;
	}

	@Override
	public void pushReadAttributes(Map values) {
		addVarWithValue(READ_ATTRIBUTES, values);
	}

	@Override
	public Map peekReadAttributes() {
		return (Map) getVarValue(READ_ATTRIBUTES);
	}

	@Override
	public Map popReadAttributes() {
		Name name = model.name(READ_ATTRIBUTES);
		Map values = (Map) name.value;
		if (name.depth > base) {
			name.value = hiddenValues[name.depth - 1];
		}
		return values;
	}

	/** Gives one of GAMA's own scopes, with the same agent and variables. */
	@Override
	public IScope copy(String purpose) {
		IScope copy = super.copy(purpose);
		copy.push(self);
		for (int i = 0; i < top; i++) {
			copy.addVarWithValue(bound[i].text, bound[i].value);
		}
		return copy;
	}

	@Override
	public IAgent[] getAgentsStack() {
		throw unsupported();
	}

	@Override
	public IExecutionContext getExecutionContext() {
		throw unsupported();
	}

	/** Only skills that gamapar never stages come here. */
	private GamaRuntimeException unsupported() {
		return GamaRuntimeException.error("gamapar's Java cannot run this; set GAMAPAR_NO_JAVA=1", this);
	}

	@Override
	public void clear() {
		unbind(0);
		self = null;
		super.clear();
	}
}
