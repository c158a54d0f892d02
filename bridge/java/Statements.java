package gamapar;

import gama.core.runtime.FlowStatus;
import gama.core.runtime.exceptions.GamaRuntimeException;
import gama.gaml.architecture.reflex.ReflexStatement;
import gama.gaml.expressions.IExpression;
import gama.gaml.expressions.IVarExpression;
import gama.gaml.expressions.operators.UnaryOperator;
import gama.gaml.statements.AbstractStatementSequence;
import gama.gaml.statements.AddStatement;
import gama.gaml.statements.AskStatement;
import gama.gaml.statements.DoStatement;
import gama.gaml.statements.ElseStatement;
import gama.gaml.statements.IExecutable;
import gama.gaml.statements.IStatement;
import gama.gaml.statements.IfStatement;
import gama.gaml.statements.LetStatement;
import gama.gaml.statements.LoopStatement;
import gama.gaml.statements.PutStatement;
import gama.gaml.statements.RemoveStatement;
import gama.gaml.statements.ReturnStatement;
import gama.gaml.statements.SetStatement;
import gama.gaml.statements.WriteStatement;
import java.lang.reflect.Field;
import java.util.IdentityHashMap;
import java.util.Map;

/** Turns GAMA's statements into nodes. It goes by their exact classes, and leaves any other to GAMA. */
final class Statements {
	private static final Field SET_TARGET = Hidden.field(SetStatement.class, "varExpr");
	private static final Field SET_VALUE = Hidden.field(SetStatement.class, "value");

	private final Model model;
	/** Has null for those that are left to GAMA. */
	private final Map<IExecutable, Node> known = new IdentityHashMap<>();

	Statements(Model model) {
		this.model = model;
	}

	/** Gives the node of a statement that GAMA's own code wants run, or null. */
	Node find(IExecutable code) {
		Node node = known.get(code);
		if (node == null && code instanceof IStatement statement && !known.containsKey(code)) {
			known.put(code, node = compile(statement));
		}
		return node;
	}

	Block block(AbstractStatementSequence sequence) {
		IStatement[] sources = sequence.getCommands();
		Node[] nodes = new Node[sources.length];
		for (int i = 0; i < nodes.length; i++) {
			IStatement source = sources[i];
			Node node = compile(source);
			nodes[i] = node != null ? node : new Node() {
				@Override
				Object value(Machine m) {
					return source.executeOn(m);
				}
			};
		}
		return new Block(nodes);
	}

	/** Gives null if the statement does not have the facet. */
	Node facet(IStatement s, String name) {
		IExpression e = s.getFacet(name);
		return e == null ? null : model.expressions.compile(e);
	}

	private Node compile(IStatement s) {
		try {
			return byKind(s);
		} catch (RuntimeException e) {
			return null; // a form that was not foreseen, which GAMA can still run
		}
	}

	private Node byKind(IStatement s) {
		Class<?> kind = s.getClass();
		if (kind == SetStatement.class) {
			return assignment(s);
		} else if (kind == LetStatement.class) {
			return declaration(s);
		} else if (kind == IfStatement.class) {
			return conditional((IfStatement) s);
		} else if (kind == ReturnStatement.class) {
			return leaving(facet(s, "value"));
		} else if (kind == ReflexStatement.class) {
			return reflex(facet(s, "when"), block((ReflexStatement) s));
		} else if (kind == AddStatement.class || kind == PutStatement.class || kind == RemoveStatement.class) {
			return Changes.of(model, s);
		} else if (kind == DoStatement.class) {
			return model.calls.of((DoStatement) s);
		} else if (kind == AskStatement.class) {
			return Loops.ask(model, (AskStatement) s);
		} else if (kind == LoopStatement.class) {
			return Loops.loop(model, (LoopStatement) s);
		} else if (kind == WriteStatement.class) {
			return answer(s);
		}
		return null;
	}

	private Node assignment(IStatement s) {
		IVarExpression target = Hidden.get(SET_TARGET, s);
		IExpression source = Hidden.get(SET_VALUE, s);
		Variables.Place place = Variables.place(model, target);
		Node search = target.getName().equals("gp_found") ? Searches.compile(model, source) : null;
		Node node = search != null ? search : model.expressions.compile(source);
		return new Node() {
			@Override
			Object value(Machine m) {
				Object value = node.value(m);
				place.set(m, value);
				return value;
			}
		};
	}

	private Node declaration(IStatement s) {
		if (!(Variables.place(model, Hidden.get(SET_TARGET, s)) instanceof Variables.Local local)) {
			return null;
		}
		Node node = model.expressions.compile(Hidden.<IExpression>get(SET_VALUE, s));
		return new Node() {
			@Override
			Object value(Machine m) {
				Object value = node.value(m);
				local.declare(m, value);
				return value;
			}
		};
	}

	private Node conditional(IfStatement s) {
		Node given = facet(s, "condition");
		Node condition = given instanceof Node.Test ? given : new Node.Test() {
			@Override
			boolean test(Machine m) {
				if (given.value(m) instanceof Boolean holds) {
					return holds;
				}
				throw GamaRuntimeException.error("Impossible to evaluate condition " + s.getFacet("condition").serializeToGaml(true), m);
			}
		};
		Block yes = block(s), no = s.alt == null ? null : block((ElseStatement) s.alt);
		return new Node() {
			@Override
			Object value(Machine m) {
				if (condition.test(m)) {
					return yes.value(m);
				} else if (no == null) {
					return null;
				}
				return m.stopped || m.self.dead() ? Calls.NOT_RUN : no.value(m);
			}
		};
	}

	private static Node leaving(Node result) {
		return new Node() {
			@Override
			Object value(Machine m) {
				Object value = result == null ? null : result.value(m);
				m.setFlowStatus(FlowStatus.RETURN);
				return value;
			}
		};
	}

	private static Node reflex(Node when, Block body) {
		return new Node() {
			@Override
			Object value(Machine m) {
				try {
					return when == null || when.test(m) ? body.value(m) : null;
				} finally {
					m.end(FlowStatus.RETURN);
				}
			}
		};
	}

	/** The library's `write to_gaml(x)`, whose x goes in the reply. Staging leaves the model no write of its own. */
	private Node answer(IStatement s) {
		if (!(s.getFacet("message") instanceof UnaryOperator message) || !message.getName().equals("to_gaml") || !model.calls.isEntering) {
			return null;
		}
		Node result = model.expressions.compile(message.arg(0));
		return new Node() {
			@Override
			Object value(Machine m) {
				return m.result = Reply.gaml(result.value(m));
			}
		};
	}
}
