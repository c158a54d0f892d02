// A grid that agents read and write, on a torus, with scans of its coordinates.
model grids

global torus: true {
	geometry shape <- rectangle(48, 16);
	float drawn_at_load <- rnd(1.0);

	init {
		create grazer number: 60;
		create buoy number: 30;
	}
}

grid meadow width: 48 height: 16 neighbors: 8 {
	int grass <- 10 update: grass + 1;
	float damp <- rnd(1.0);

	reflex seep {
		damp <- neighbors mean_of each.damp;
	}
}

species grazer {
	meadow spot <- one_of(meadow);
	int eaten <- 0;

	init {
		location <- spot.location;
	}

	reflex graze {
		spot <- flip(0.5) ? spot.neighbors with_max_of each.grass
			: meadow first_with (each.grid_x = (spot.grid_x + 1) mod 48 and each.grid_y = spot.grid_y);
		location <- spot.location;
		eaten <- eaten + spot.grass;
		meadow(location).grass <- 0;
	}

	reflex breed when: flip(0.02) {
		create grazer {
			spot <- myself.spot;
			location <- spot.location;
		}
	}
}

species buoy {
	int company <- 0;

	reflex float_along {
		location <- location - {0.7, 0.3};
		company <- company + length(buoy at_distance 1.5);
	}
}

experiment main {
	output {
		monitor "exact grass" value: (meadow sum_of each.grass) + (grazer sum_of each.eaten);
		monitor "positive births" value: length(grazer) - 60;
		monitor "positive company" value: buoy sum_of each.company;
	}
}
