// Globals that agents add to, the world's aggregates, a stop, and writing and saving.
model totals

global {
	geometry shape <- rectangle(40, 6);
	int steps <- 0;
	int steps_today <- 0;
	float weight <- 0.0;
	float furthest <- 0.0;
	int youngest <- 1000;
	bool somebody_far <- false;
	bool all_near <- true;
	int population -> length(pilgrim);
	list<float> history <- [];

	init {
		loop i from: 0 to: 29 {
			create pilgrim with: (location: {i / 2, 3}, age: 10 + i);
		}
		write "started";
		save "header" to: "log.txt" format: "text" rewrite: false;
	}

	reflex census when: every(4) {
		float average <- pilgrim mean_of each.location.x;
		write "census " + cycle;
		history << average;
		history << float(pilgrim count (each.location.x > average));
		history << sum((pilgrim where (each.age > 20)) collect each.location.x);
		history << float(steps_today);
		steps_today <- 0;
		save [cycle, population, pilgrim max_of each.age] to: "census.csv" format: "csv" rewrite: false;
	}

	reflex stop when: (pilgrim min_of each.location.x) > 17 or empty(pilgrim) {
		do pause();
	}
}

species pilgrim {
	int age;

	reflex walk {
		location <- location + {1, 0};
		steps <- steps + 1;
		steps_today <- steps_today + 1;
		weight <- weight - age / 8;
		furthest <- max(furthest, location.x);
		youngest <- min([age, youngest]);
		somebody_far <- somebody_far or location.x > 30;
		all_near <- all_near and location.x < 30;
		if age = 39 and cycle = 2 {
			write "an agent speaks";
		}
	}
}

experiment main {
	output {
		monitor "exact totals" value: [steps, weight, furthest, youngest];
		monitor "exact flags" value: [somebody_far, all_near, pilgrim all_match (each.age > 9)];
		monitor "exact history" value: history;
	}
}
