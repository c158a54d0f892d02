model counter

global {
	int increment <- 1;
	int total <- 0;

	init {
		write "ready";
	}

	reflex tick {
		total <- total + increment;
	}

	action echo(string words, float x) {
		write words;
		write string(x);
	}

	unknown grumble {
		warn "only a warning";
	}

	unknown collapse {
		error "on purpose";
	}
}

experiment main {
	parameter "increment" var: increment;
}
