package gamapar;

/** Statements in a row. Its value is that of the last one that ran, which is what an action gives. */
final class Block extends Node {
	final Node[] statements;

	Block(Node[] statements) {
		this.statements = statements;
	}

	@Override
	Object value(Machine m) {
		int outer = m.open();
		try {
			return run(m);
		} finally {
			m.close(outer);
		}
	}

	/** Runs among the variables of a block that is already open. */
	Object run(Machine m) {
		Object last = null;
		for (Node statement : statements) {
			if (m.stopped || m.self.dead()) {
				break;
			}
			last = statement.attempt(m);
		}
		return last;
	}
}
