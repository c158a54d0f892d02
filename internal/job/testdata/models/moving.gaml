// The moving skill, and every common way to draw at random.
model moving_about

global {
	geometry shape <- rectangle(60, 20);

	init {
		create rambler number: 60;
	}
}

species rambler skills: [moving] {
	point destination_today <- any_location_in(world.shape);
	list<float> luck <- [];

	reflex go {
		switch cycle mod 3 {
			match 0 {
				do wander(amplitude: 90.0, speed: 1.5);
			}
			match 1 {
				do move(heading: heading + 10, speed: 1.0);
			}
			default {
				do goto(target: destination_today, speed: 1.5);
			}
		}
	}

	reflex gamble {
		list<int> cards <- shuffle(range(9));
		luck <- [rnd(1.0), flip(0.5) ? 1 : 0, gauss(0, 1), one_of(cards), sum(3 among cards), poisson(2.0), rnd_choice([0.2, 0.8]), 1e-30 * rnd(1.0)];
	}
}

experiment main {
	output {
		monitor "positive spread" value: rambler max_of each.luck[2];
	}
}
