// A lone agent that everyone reads, and a world that asks a whole species to act.
model beacons

global {
	geometry shape <- rectangle(60, 10);
	int rounds <- 0;

	init {
		create beacon with: (location: {0, 5});
		create moth number: 40;
	}

	reflex command {
		loop gust over: [0.25, 0.5] {
			rounds <- rounds + 1;
			ask moth where (each.location.x > gust) {
				location <- location - {gust / 2, 0};
				pushed <- pushed + gust * rounds;
			}
		}
		ask beacon {
			brightness <- brightness + 1;
		}
	}
}

species beacon {
	int brightness <- 0;

	reflex sweep {
		location <- {(cycle * 17) mod 60, 5};
	}
}

species moth {
	float pushed <- 0.0;
	int light <- 0;

	reflex follow {
		location <- location + {first(beacon).location.x > location.x ? 1 : -0.25, 0};
		light <- light + first(beacon).brightness;
	}
}

experiment main {
	output {
		monitor "exact moths" value: [round(1000 * (moth sum_of each.location.x)), moth sum_of each.pushed, moth sum_of each.light];
		monitor "exact beacon" value: first(beacon).location.x;
	}
}
