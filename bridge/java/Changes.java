package gamapar;

import gama.core.metamodel.agent.AbstractAgent;
import gama.core.runtime.IScope;
import gama.core.util.GamaList;
import gama.core.util.IContainer;
import gama.core.util.matrix.GamaFloatMatrix;
import gama.gaml.expressions.IExpression;
import gama.gaml.expressions.IVarExpression;
import gama.gaml.statements.AbstractContainerStatement;
import gama.gaml.statements.AddStatement;
import gama.gaml.statements.IStatement;
import gama.gaml.statements.RemoveStatement;
import gama.gaml.types.IType;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Field;

/** An add, a put or a remove. An attribute is assigned its container afterwards. */
final class Changes extends Node {
	private static final Field ON_GRAPH = Hidden.field(AbstractContainerStatement.class, "isGraph");
	private static final MethodHandle APPLY = Hidden.method(AbstractContainerStatement.class, "apply",
			IScope.class, Object.class, Object.class, IContainer.Modifiable.class);

	private final IStatement source;
	private final Node of, at, item;
	private final Variables.Place attribute;
	private final boolean appends, removes;
	/** For the items of the list that was last added to. */
	private Caster caster;

	private Changes(Model model, IStatement s, IExpression target) {
		source = s;
		of = model.expressions.compile(target);
		at = model.statements.facet(s, "at");
		item = model.statements.facet(s, "item");
		attribute = target instanceof IVarExpression.Agent variable ? Variables.place(model, variable) : null;
		boolean isOfOne = at == null && s.getFacet("all") == null;
		appends = isOfOne && s.getClass() == AddStatement.class;
		removes = isOfOne && s.getClass() == RemoveStatement.class;
	}

	/** Gives null for a change to a graph or a shape. */
	static Node of(Model model, IStatement s) {
		IExpression target = s.getFacet("to");
		return Hidden.<Boolean>get(ON_GRAPH, s) || !target.getGamlType().isContainer() ? null : new Changes(model, s, target);
	}

	@Override
	Object value(Machine m) {
		Object container = (IContainer.Modifiable<?, ?>) of.value(m);
		Object index = at == null ? null : at.value(m);
		Object value = item == null ? null : container instanceof GamaFloatMatrix ? (Object) item.real(m) : item.value(m);
		GamaList<Object> list = Lists.plain(container);
		if (list != null && appends && fits(list, value)) {
			list.add(value);
		} else if (list != null && removes && value instanceof AbstractAgent agent) {
			remove(list, agent);
		} else {
			try {
				Object unused = APPLY.invokeExact((Object) source, (Object) m, value, index, container);
			} catch (Throwable e) {
				throw Hidden.unchecked(e);
			}
		}
		if (attribute != null) {
			attribute.set(m, container);
		}
		return container;
	}

	private boolean fits(GamaList<Object> list, Object value) {
		IType<?> items = list.getGamlType().getContentType();
		if (caster == null || caster.type != items) {
			caster = new Caster(items);
		}
		return caster.keeps(value);
	}

	/** An agent equals only itself. */
	private static void remove(GamaList<Object> list, AbstractAgent agent) {
		for (int i = 0; i < list.size(); i++) {
			if (list.get(i) == agent) {
				list.remove(i);
				return;
			}
		}
	}
}
