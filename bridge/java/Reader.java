package gamapar;

import gama.core.util.GamaList;
import gama.core.util.file.json.Json;
import gama.gaml.types.Types;
import java.util.HashMap;
import java.util.Map;

/** Reads the JSON of an action's arguments, straight into GAML's values. A shape, or a text with an escape, is left to GAMA. */
final class Reader {
	private static final Lists.Maker LISTS = new Lists.Maker(Types.NO_TYPE);

	private final String text;
	private final Model model;
	private int at;

	Reader(String text, Model model) {
		this.text = text;
		this.model = model;
	}

	Map<String, Object> arguments() {
		Map<String, Object> arguments = new HashMap<>();
		expect('{');
		while (!accept('}')) {
			if (!arguments.isEmpty()) {
				expect(',');
			}
			String name = (String) value();
			expect(':');
			arguments.put(name, value());
		}
		return arguments;
	}

	private boolean accept(char c) {
		boolean found = text.charAt(at) == c;
		at += found ? 1 : 0;
		return found;
	}

	private void expect(char c) {
		if (!accept(c)) {
			throw new IllegalArgumentException("the arguments are not compact JSON: no " + c + " at " + at);
		}
	}

	private Object value() {
		int start = at;
		switch (text.charAt(at)) {
			case '[':
				return list();
			case '"':
				return skipText() ? stock(start) : text.substring(start + 1, at - 1);
			case '{':
				skipObject();
				return stock(start);
			case 't':
				at += "true".length();
				return true;
			case 'f':
				at += "false".length();
				return false;
			case 'n':
				at += "null".length();
				return null;
			default:
				return number();
		}
	}

	private Object list() {
		GamaList<Object> list = LISTS.make(0);
		for (at++; !accept(']'); list.add(value())) {
			if (!list.isEmpty()) {
				expect(',');
			}
		}
		return list;
	}

	/** Reports whether the text has an escape. */
	private boolean skipText() {
		boolean escapes = false;
		for (at++; !accept('"'); at++) {
			escapes |= accept('\\');
		}
		return escapes;
	}

	private void skipObject() {
		for (at++; !accept('}');) {
			switch (text.charAt(at)) {
				case '"' -> skipText();
				case '{' -> skipObject();
				default -> at++;
			}
		}
	}

	private Object stock(int start) {
		return Json.getNew().parse(text.substring(start, at)).toGamlValue(model.world.getExperiment().getScope());
	}

	private Object number() {
		int start = at;
		boolean isWhole = true;
		for (char c; (c = text.charAt(at)) != ',' && c != ']' && c != '}'; at++) {
			isWhole &= c != '.' && c != 'e' && c != 'E';
		}
		if (isWhole && at - start < 12) {
			long n = Long.parseLong(text, start, at, 10);
			if (n == (int) n) {
				return (int) n;
			}
		}
		return Double.parseDouble(text.substring(start, at));
	}
}
