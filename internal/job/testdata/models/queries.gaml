// Every query, over agents with and without an extent. The counters stand still, so
// what they count does not depend on the order of the agents.
model queries

global {
	geometry shape <- rectangle(90, 20);

	init {
		create drifter number: 400;
		create raft number: 40;
		create counter number: 40;
	}
}

species drifter {
	int parity <- rnd(1);

	reflex drift {
		location <- {min(89.9, location.x + 0.5), location.y};
	}
}

species raft {
	geometry shape <- square(2) rotated_by rnd(90.0);

	reflex drift when: location.x > 3 {
		location <- location - {0.5, 0};
	}
}

species counter {
	int counted <- 0;
	float nearest <- 0.0;
	drifter first_seen;

	reflex count_them {
		counted <- counted + length(drifter at_distance 3) + 10 * length(drifter overlapping circle(2.5))
			+ 100 * length(drifter inside square(4)) + 1000 * length(raft overlapping self)
			+ 7 * length(self neighbors_at 5) + 3 * length(raft at_distance 2)
			+ length((drifter where (each.location.y > 10)) at_distance 2);
		// A query inside an iterator must leave its `each` alone.
		counted <- counted + ([1, 2] sum_of (length(drifter at_distance 4) * each));
		location <- location + {0, 0};
		first_seen <- first(drifter at_distance 4);
		if location.x > 20 {
			nearest <- nearest + (self distance_to (drifter closest_to self));
		}
		list<drifter> close <- drifter at_distance 4;
		if length(close where (each.parity = 0)) > 1 {
			nearest <- nearest + (self distance_to (close closest_to self)) + (self distance_to (close farthest_to location))
				+ (self distance_to ((drifter where (each.parity = 0)) closest_to location));
		}
	}
}

experiment main {
	output {
		monitor "exact counted" value: counter sum_of each.counted;
		monitor "exact nearest" value: round(1000 * (counter sum_of each.nearest));
	}
}
