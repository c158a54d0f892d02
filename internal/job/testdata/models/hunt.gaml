// Reading, writing, asking, pushing, creating and killing across a boundary, with
// references to agents that move away or die.
model hunt

global {
	geometry shape <- rectangle(70, 16);
	int funerals <- 0;

	init {
		create hare number: 150;
		create fox number: 25;
	}
}

species animal skills: [moving] {
	int coins <- 100;

	reflex roam {
		do wander(speed: 1.0);
	}
}

species hare parent: animal {
	hare mother;
	list<string> met <- [];

	reflex trade {
		hare partner <- one_of(hare at_distance 2);
		if partner != nil {
			partner.coins <- partner.coins + 1;
			coins <- coins - 1;
			partner.met << name;
		}
	}

	reflex breed when: flip(0.04) {
		create species(self) {
			location <- myself.location;
			mother <- myself;
			coins <- 0;
		}
	}

	abort {
		funerals <- funerals + 1;
	}
}

species fox parent: animal {
	hare quarry;
	list<hare> eaten <- [];
	int robbed <- 0;

	reflex chase {
		if quarry != nil and dead(quarry) {
			robbed <- robbed + 1;
		} else if quarry != nil and flip(0.3) {
			coins <- coins + quarry.coins;
			eaten << quarry;
			ask quarry {
				do die();
			}
		}
		quarry <- one_of(hare at_distance 1.5);
		if quarry != nil {
			ask quarry {
				location <- (location + myself.location) / 2;
			}
		}
	}
}

experiment main {
	output {
		monitor "exact coins" value: (hare sum_of each.coins) + (fox sum_of each.coins);
		monitor "exact funerals" value: funerals - (fox sum_of length(each.eaten));
		monitor "positive kills" value: funerals;
		monitor "positive births" value: hare count (each.mother != nil);
		monitor "positive robbed" value: fox sum_of each.robbed;
	}
}
