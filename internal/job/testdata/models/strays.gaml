// Kites blow out of the world, and are still found there. Each watcher checks the
// queries against a plain test of the kites that it knows.
model strays

import "parts/sky.gaml"

global {
	geometry shape <- rectangle(60, 10);

	init {
		create kite number: 120 with: (location: {rnd(60.0), rnd(2.0)});
		create watcher number: 20 with: (location: {rnd(60.0), 0.5});
	}
}

species kite {
	reflex blow {
		location <- location + {0, cycle mod 8 < 4 ? -0.5 : 0.5};
	}
}

species watcher {
	list<kite> known <- kite where (abs(each.location.x - location.x) < 3);
	int outside <- 0;
	int mistakes <- 0;

	reflex watch {
		outside <- outside + ((kite at_distance 2) count (each.location.y < 0));
		mistakes <- mistakes + abs(length(kite at_distance 2) - (known count (self distance_to each <= 2)))
			+ abs(length(kite overlapping square(3)) - (known count (square(3) covers each)));
	}
}

experiment main {
	output {
		monitor "exact winds" value: winds;
		monitor "positive outside" value: watcher sum_of each.outside;
		monitor "positive no mistakes" value: int((watcher sum_of each.mistakes) = 0);
	}
}
