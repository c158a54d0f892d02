// Walkers find their way round the walls of a grid, and keep a cell of no declared type.
model routes

global {
	geometry shape <- rectangle(40, 8);
	list<square_metre> floor <- square_metre where !each.wall;

	init {
		create walker number: 20 with: (location: one_of(floor).location);
	}
}

grid square_metre width: 40 height: 8 neighbors: 4 {
	bool wall <- grid_x mod 5 = 2 and grid_y != grid_x mod 8;
}

species walker skills: [moving] {
	unknown goal <- one_of(floor);
	int arrivals <- 0;
	int in_walls <- 0;

	reflex walk {
		do goto(target: square_metre(goal), on: floor, speed: 1.0);
		in_walls <- in_walls + int(square_metre(location).wall);
		if location = square_metre(goal).location {
			arrivals <- arrivals + 1;
			goal <- one_of(floor);
		}
	}
}

experiment main {
	output {
		monitor "exact in walls" value: walker sum_of each.in_walls;
		monitor "positive arrivals" value: walker sum_of each.arrivals;
	}
}
