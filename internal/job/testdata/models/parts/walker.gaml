model walkers

global {
	list<string> order <- [];

	init {
		order << "imported";
	}
}

species walker {
	int age <- 0 update: age + 1;

	float stride {
		return 0.0;
	}

	reflex walk {
		location <- location + {stride(), 0};
	}
}
