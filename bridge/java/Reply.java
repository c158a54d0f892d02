package gamapar;

import gama.core.common.util.StringUtils;
import gama.core.metamodel.shape.GamaPoint;
import gama.core.util.GamaList;

/** Writes the reply to a command. It has the action's result, and does not repeat the arguments as GAMA's does. */
final class Reply {
	private Reply() {}

	/** An action that wrote its result by itself has null. */
	static String success(int call, Object result) {
		String text = result == null ? "" : result.toString();
		StringBuilder out = new StringBuilder(text.length() + 96);
		out.append("{\"type\":\"CommandExecutedSuccessfully\",\"command\":{\"call_id\":").append(call).append("},\"content\":\"");
		int copied = 0;
		for (int i = 0; i < text.length(); i++) {
			char c = text.charAt(i);
			if (c < ' ' || c == '"' || c == '\\') {
				out.append(text, copied, i).append(String.format("\\u%04x", (int) c));
				copied = i + 1;
			}
		}
		return out.append(text.substring(copied)).append("\"}").toString();
	}

	/** Gives what to_gaml would, or a text that reads the same. */
	static String gaml(Object value) {
		StringBuilder out = new StringBuilder(256);
		append(out, value);
		return out.toString();
	}

	private static void append(StringBuilder out, Object value) {
		GamaList<Object> list = Lists.plain(value);
		if (list != null) {
			out.append('[');
			for (int i = 0; i < list.size(); i++) {
				append(i > 0 ? out.append(',') : out, list.get(i));
			}
			out.append(']');
		} else if (value instanceof GamaPoint p) {
			append(out.append('{'), p.x);
			append(out.append(','), p.y);
			append(out.append(','), p.z);
			out.append('}');
		} else if (value instanceof Integer n) {
			out.append(n.intValue());
		} else {
			out.append(StringUtils.toGaml(value, false));
		}
	}

	private static void append(StringBuilder out, double x) {
		if (Double.doubleToRawLongBits(x) == Double.doubleToRawLongBits((long) x) && Math.abs(x) < 1e18) {
			out.append((long) x);
		} else {
			out.append(x);
		}
	}
}
