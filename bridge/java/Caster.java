package gamapar;

import gama.core.metamodel.agent.AbstractAgent;
import gama.core.metamodel.shape.GamaPoint;
import gama.core.util.GamaList;
import gama.gaml.types.GamaAgentType;
import gama.gaml.types.GamaType;
import gama.gaml.types.IType;

/** Converts to one type, at one place in the code. Most values are of that type already. */
final class Caster {
	private enum Kind { FLOAT, INT, BOOL, STRING, POINT, AGENT, LIST, ANY, OTHER }

	final IType<?> type;
	private final Kind kind;
	private final IType<?> items;
	/** The last species whose agents passed. */
	private Layout passed;

	Caster(IType<?> type) {
		this.type = type;
		items = type.getContentType();
		kind = switch (type.id()) {
			case IType.FLOAT -> Kind.FLOAT;
			case IType.INT -> Kind.INT;
			case IType.BOOL -> Kind.BOOL;
			case IType.STRING -> Kind.STRING;
			case IType.POINT -> Kind.POINT;
			case IType.NONE -> Kind.ANY;
			case IType.LIST -> GamaType.requiresCasting(items, items) ? Kind.OTHER : Kind.LIST;
			default -> type instanceof GamaAgentType ? Kind.AGENT : Kind.OTHER;
		};
	}

	/** Reports whether a value is known to come out as the very same. */
	boolean keeps(Object value) {
		Kind k = kind;
		if (k == Kind.FLOAT) {
			return value instanceof Double;
		} else if (k == Kind.AGENT) {
			return value == null || value instanceof AbstractAgent agent && agent.getAttributes(false) instanceof Slots slots
					&& (slots.layout == passed || admits(agent, slots.layout));
		} else if (k == Kind.POINT) {
			return value == null || value instanceof GamaPoint;
		} else if (k == Kind.INT) {
			return value instanceof Integer;
		} else if (k == Kind.BOOL) {
			return value instanceof Boolean;
		} else if (k == Kind.LIST) {
			return value != null && value.getClass() == GamaList.class && items.equals(((GamaList<?>) value).getGamlType().getContentType());
		}
		return k == Kind.ANY || k == Kind.STRING && value instanceof String;
	}

	private boolean admits(AbstractAgent agent, Layout layout) {
		if (type.cast(layout.model.world.getScope(), agent, null, false) != agent) {
			return false;
		}
		passed = layout;
		return true;
	}

	Object cast(Machine m, Object value) {
		return keeps(value) ? value : type.cast(m, value, null, false);
	}
}
