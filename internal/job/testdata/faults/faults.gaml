model faults

global {
	string fault <- "none";
	int divisor <- 1;
	int quotient <- 6 div divisor;
	geometry shape <- rectangle(40, 10);

	init {
		create ant with: (location: {5, 5});
		if fault = "init" {
			quotient <- 1 div (divisor - 1);
		}
	}

	reflex count when: fault = "world" and cycle = 2 {
		quotient <- 1 div (length(ant) - 1);
	}
}

species ant {
	list<int> crumbs <- [1];

	reflex walk {
		location <- location + {fault = "speed" and cycle = 2 ? 2.5 : 0.5, 0};
		if fault = "step" and cycle = 2 {
			crumbs << crumbs[5];
		}
		crumbs << length(ant at_distance (fault = "aoi" and cycle = 2 ? 3.0 : 1.0));
	}
}
