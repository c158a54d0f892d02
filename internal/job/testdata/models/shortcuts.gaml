// What staging does a shorter way: a question asked twice in a step, a list that never
// changes, and an agent that is read again. Nothing that the surveyors look at changes in
// their turn, so what they count does not depend on their order.
model shortcuts

global {
	geometry shape <- rectangle(60, 20);

	init {
		create seedling number: 1500;
		create surveyor number: 60;
	}
}

grid plot width: 30 height: 10 {
	int growth <- rnd(9) update: growth + 1;
	list<plot> nearby <- self neighbors_at 1;
}

species seedling {
	int tag <- rnd(99);

	reflex drift {
		location <- {location.x, 20 - abs(19.7 - location.y)};
	}
}

species surveyor {
	float range <- rnd(1.0, 3.0);
	plot site <- one_of(plot);
	int counted <- 0;

	init {
		location <- site.location;
	}

	reflex before {
		counted <- counted + length(seedling overlapping circle(range)) + 3 * ((seedling overlapping circle(range)) sum_of each.tag);
	}

	reflex walk when: site.grid_x < 29 and even(cycle) {
		site <- plot[site.grid_x + 1, site.grid_y];
		location <- site.location;
	}

	reflex after {
		counted <- counted + 7 * length(seedling overlapping circle(range)) + (site.nearby sum_of each.growth);
		if site.growth > 5 {
			counted <- counted + site.growth;
		}
	}
}

experiment main {
	output {
		monitor "exact counted" value: surveyor sum_of each.counted;
	}
}
