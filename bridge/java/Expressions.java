package gamapar;

import gama.core.runtime.IScope;
import gama.gaml.descriptions.ConstantExpressionDescription;
import gama.gaml.expressions.AbstractExpression;
import gama.gaml.expressions.ConstantExpression;
import gama.gaml.expressions.IExpression;
import gama.gaml.expressions.data.ListExpression;
import gama.gaml.expressions.operators.AbstractNAryOperator;
import gama.gaml.expressions.operators.BinaryOperator;
import gama.gaml.expressions.operators.IOperator;
import gama.gaml.expressions.operators.NAryOperator;
import gama.gaml.expressions.operators.PrimitiveOperator;
import gama.gaml.expressions.operators.TypeFieldExpression;
import gama.gaml.expressions.operators.UnaryOperator;
import gama.gaml.expressions.types.TypeExpression;
import gama.gaml.expressions.units.UnitConstantExpression;
import gama.gaml.expressions.variables.AgentVariableExpression;
import gama.gaml.expressions.variables.EachExpression;
import gama.gaml.expressions.variables.GlobalVariableExpression;
import gama.gaml.expressions.variables.MyselfExpression;
import gama.gaml.expressions.variables.SelfExpression;
import gama.gaml.expressions.variables.TempVariableExpression;
import gama.gaml.types.Types;
import gama.gaml.variables.IVariable;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** Turns GAMA's expressions into nodes. It goes by their exact classes, and leaves any other to GAMA. */
final class Expressions {
	private static final List<String> FACETS = List.of("init", "function", "min", "max");

	private final Model model;
	/** The expressions of attributes, which GAMA's own code asks the machine for. */
	private final Map<IExpression, Deferred> facets = new IdentityHashMap<>();
	/** Counts the expressions that may mean something else as an argument: see {@link Calls}. */
	int oddities;

	Expressions(Model model) {
		this.model = model;
	}

	void expectFacetsOf(IVariable variable) {
		for (String facet : FACETS) {
			IExpression e = variable.getFacet(facet);
			if (e != null) {
				facets.put(e, new Deferred(e, null));
			}
		}
	}

	IExpression ofFacet(IExpression e) {
		Deferred known = facets.get(e);
		return known == null ? e : known;
	}

	Node compile(IExpression e) {
		Class<?> kind = e.getClass();
		if (kind == TempVariableExpression.class) {
			if (e.getGamlType().getGamlType() == Types.SPECIES || e.getGamlType() == Types.SKILL) {
				oddities++;
			}
			return new Variables.Local(model, e);
		} else if (kind == MyselfExpression.class) {
			return new Variables.Local(model, e);
		} else if (kind == EachExpression.class) {
			return new Variables.Element(model, e);
		} else if (kind == SelfExpression.class) {
			return new Variables.Self();
		} else if (kind == AgentVariableExpression.class) {
			return new Variables.Own(e.getName());
		} else if (kind == GlobalVariableExpression.class) {
			return e.getName().equals("world") ? new Variables.World(e) : new Variables.Global(model, (GlobalVariableExpression) e);
		} else if (kind == BinaryOperator.BinaryVarOperator.class) {
			return Variables.member(model, (BinaryOperator) e);
		} else if (kind == UnaryOperator.class || kind == TypeFieldExpression.class) {
			return Operators.compile(model, (IOperator) e, ((IOperator) e).arg(0));
		} else if ((kind == BinaryOperator.class || kind == NAryOperator.class) && ((AbstractNAryOperator) e).exprs != null) {
			return Operators.compile(model, (IOperator) e, ((AbstractNAryOperator) e).exprs);
		} else if (kind == PrimitiveOperator.class) {
			return model.calls.of((PrimitiveOperator) e);
		} else if (kind == ListExpression.class && !Arrays.asList(((ListExpression) e).getElements()).contains(null)) {
			return new Lists.Literal(e.getGamlType().getContentType(), compile(((ListExpression) e).getElements()));
		} else if (kind == TypeExpression.class) {
			return new Node.Constant(e.getDenotedType());
		} else if (isLiteral(e)) {
			return new Node.Constant(e.getConstValue());
		} else if (!(e instanceof ConstantExpression)) {
			oddities++;
		}
		return stock(e);
	}

	static boolean isLiteral(IExpression e) {
		return e.getClass() == ConstantExpression.class || e.getClass() == ConstantExpressionDescription.class || e.getClass() == UnitConstantExpression.class;
	}

	Node[] compile(IExpression[] all) {
		Node[] nodes = new Node[all.length];
		for (int i = 0; i < all.length; i++) {
			nodes[i] = compile(all[i]);
		}
		return nodes;
	}

	static Node stock(IExpression e) {
		return new Node() {
			@Override
			Object value(Machine m) {
				return e.value(m);
			}
		};
	}

	/** A node in the guise of its expression, for GAMA's code that needs no more of one than its type and value. */
	static final class Deferred extends AbstractExpression {
		private final IExpression source;
		private Node node;

		/** With no node, it is compiled when it is first needed. */
		Deferred(IExpression source, Node node) {
			this.source = source;
			this.node = node;
			type = source.getGamlType();
		}

		@Override
		protected Object _value(IScope scope) {
			if (!(scope instanceof Machine m)) {
				return source.value(scope);
			} else if (node == null) {
				node = m.model.expressions.compile(source);
			}
			return node.value(m);
		}

		@Override
		public String serializeToGaml(boolean includingBuiltIn) {
			return source.serializeToGaml(includingBuiltIn);
		}

		@Override
		public String getTitle() {
			return source.getTitle();
		}
	}
}
