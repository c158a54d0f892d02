/**
* Name: PABS
* Description: The synthetic benchmark of Yu, Wang, Hou and Li (2012), in continuous space.
*   In each step an agent senses its neighbours, does some multiplications for each event,
*   and sends the result to the agents around it. The parameters are in docs/benchmarks.md.
*/
model pabs

import "../mail.gaml"

global {
	int N <- 5000 min: 1 max: 10000000;
	int G <- 100 min: 0 max: 10000;
	float time_step <- 1.0 min: 1e-6 max: 1e9;
	float end_time <- 100.0 min: 1e-6 max: 1e15;

	// Only the native twin has the grid and the network, and uses degree and rewiring.
	string environment <- "space";
	float world_width <- 1000.0 min: 1.0 max: 1e9;
	float world_height <- 1000.0 min: 1.0 max: 1e9;
	bool bounded <- true;
	int degree <- 2;
	float rewiring <- 0.0;

	float sensing_radius <- 10.0 min: 0.0 max: 1e9;
	float sensing_probability <- 1.0 min: 0.0 max: 1.0;
	float interaction_radius <- 20.0 min: 0.0 max: 1e9;
	float interaction_probability <- 1.0 min: 0.0 max: 1.0;
	int think_load <- 100 min: 1 max: 10000;
	int act_load <- 100 min: 1 max: 10000;
	string load_distribution <- "uniform" among: ["uniform", "constant", "exponential"];
	string delay_distribution <- "uniform" among: ["uniform", "constant", "exponential"];
	int shortest_delay <- 1 min: 1 max: 10000;
	int delay_spread <- 1 min: 1 max: 10000;

	float stride <- 1.0 min: 0.0 max: 1e9;
	float corner_share <- 0.0 min: 0.0 max: 1.0;
	float corner_size <- 0.25 min: 0.001 max: 1.0;

	geometry shape <- rectangle(world_width, world_height);
	float total_events <- 0.0;

	init {
		if environment != "space" {
			error "on GAMA, pabs has only the environment \"space\"; run the others with --engine native";
		}
		loop i from: 0 to: N - 1 {
			float size <- i < corner_share * N ? corner_size : 1.0;
			float x <- rnd(0.0, world_width * size);
			float y <- rnd(0.0, world_height * size);
			int first_signal <- rnd(1000000);
			create thinker with: (location: {x, y}, signal: first_signal);
		}
	}

	// All think before any acts, so each senses the world of the step before.
	reflex advance {
		ask thinker {
			do think;
		}
		ask thinker {
			do act;
		}
		if (cycle + 1) * time_step >= end_time {
			do pause;
		}
	}
}

species thinker parent: correspondent {
	int signal;
	int thought <- 0;
	int events <- 0;

	// A whole number from 1 up: scale itself, at most scale, or about half of it.
	int pick(string distribution, int scale) {
		if distribution = "uniform" {
			return rnd(1, scale);
		}
		return distribution = "exponential" ? 1 + int(-0.5 * scale * ln(1 - rnd(1.0))) : scale;
	}

	int work(int start, int load) {
		int x <- start;
		loop times: pick(load_distribution, load) * G {
			x <- x * 1664525 + 1013904223;
		}
		return x;
	}

	unknown think {
		int x <- signal;
		int handled <- 0;
		loop letter over: inbox {
			x <- work(x + int(letter), think_load);
			handled <- handled + 1;
		}
		loop other over: thinker at_distance sensing_radius {
			if flip(sensing_probability) {
				x <- work(x + other.signal, think_load);
				handled <- handled + 1;
			}
		}
		x <- work(x + 1, act_load);
		if interaction_probability > 0 {
			loop other over: thinker at_distance interaction_radius {
				if flip(interaction_probability) {
					do post(other, x, shortest_delay - 1 + pick(delay_distribution, delay_spread));
				}
			}
		}
		thought <- x;
		events <- events + handled;
		total_events <- total_events + handled;
	}

	unknown act {
		signal <- thought;
		float x <- location.x + rnd(-stride, stride);
		float y <- location.y + rnd(-stride, stride);
		location <- bounded ? {min(max(x, 0.0), world_width), min(max(y, 0.0), world_height)} : {x, y};
	}
}

experiment plain {
	output {
		monitor "share_done" value: (cycle + 1) * time_step / end_time;
	}
}
