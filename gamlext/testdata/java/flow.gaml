// Where GAMA's interpreter does something unusual, gamapar's Java must do it too.
model flow

global {
	geometry shape <- square(60);
	int limit <- 3;

	init {
		create stone number: 120;
		create ant number: 40;
		create soldier number: 15;
		create clock number: 10;
	}
}

species stone {
	float weight <- rnd(1.0) min: 0.1 max: 0.9;
	int touched;

	float heft (float by <- 2.0) {
		return weight * by;
	}
}

species ant {
	list<string> notes;
	float level <- 0.5 min: 0 max: 1;
	float ceiling <- 2.0;
	float mood <- 0.0 max: ceiling;
	int rank;
	float twice -> 2 * level;

	action note (unknown what) {
		notes << string(what);
	}

	list<float> three (float a, float b, float c) {
		return [a, b, c];
	}

	list<float> seven (float p, float q, float r, float s, float t, float u, float v <- 0.5) {
		return [p, q, r, s, t, u, v];
	}

	string shadowed (int a, map<int, int> b) {
		return string(a) + string(b.keys) + string(b.values);
	}

	int factorial (int n) {
		if n <= 1 {
			return 1;
		}
		int rest <- factorial(n - 1);
		return n * rest;
	}

	int first_over (list<int> values, int floor_of) {
		loop v over: values {
			loop times: 2 {
				if v > floor_of {
					return v;
				}
			}
		}
		return -1;
	}

	unknown last_value {
		if level > 0.5 {
			rank <- 4;
		} else {
			rank <- 5;
		}
	}

	string kind {
		return "ant";
	}

	reflex arguments {
		do note(three(rnd(1.0), rnd(1.0), rnd(1.0)));
		do note(three(c: rnd(1.0), a: rnd(1.0), b: rnd(1.0)));
		do note(seven(p: rnd(1.0), q: rnd(1.0), r: rnd(1.0), s: rnd(1.0), t: rnd(1.0), u: rnd(1.0)));
		float a <- 1.0;
		float b <- 2.0;
		float c <- 3.0;
		do note(three(b, c, a));
		do note(factorial(5));
		do note(last_value());
		do note(kind());
	}

	reflex maps {
		int a <- 7;
		do note(shadowed(1, [a::a + 1]));
	}

	reflex loops {
		list<int> seen;
		loop i from: 5 to: 1 {
			if i = 4 {
				continue;
			}
			if i = 2 {
				break;
			}
			seen << i;
		}
		loop i from: 0 to: 9 step: 4 {
			seen << i;
		}
		loop x from: 0.0 to: 1.0 step: 0.5 {
			seen << int(x * 10);
		}
		loop while: length(seen) < 12 {
			int n <- length(seen);
			switch n mod limit {
				match 0 { seen << -1; }
				match_one [1] { seen << -2; break; }
				default { seen << -3; }
			}
		}
		do note(seen);
		do note(first_over(seen, 4));
	}

	reflex asks {
		int count_of <- 0;
		ask stone at_distance 6 {
			touched <- touched + 1;
			weight <- weight + rnd(-0.6, 0.6);
			count_of <- count_of + 1;
			if weight > 0.8 {
				break;
			}
			myself.level <- myself.level + weight - 0.5;
		}
		ask stone at_distance 4 {
			if weight < 0.5 {
				continue;
			}
			count_of <- count_of + 10;
		}
		do note(count_of);
	}

	reflex warnings {
		stone none <- (stone at_distance 3) first_with (each.weight > 2);
		if true {
			float lost <- none.weight;
			do note(lost);
			lost <- 4.0;
			do note(lost);
		}
		do note(three(1.0, none.weight, 3.0));
		if none.weight > 0 {
			do note("then");
		} else {
			do note("else");
		}
		loop v over: [1, 2] {
			do note(v + none.touched);
		}
		none.touched <- 3;
		do note(sqrt(-1.0));
	}

	reflex iterators {
		list<stone> near <- stone at_distance 6;
		do note(near collect (each.heft() + (([1, 2] where (each > 1)) = [2] ? 1 : 0)));
		do note([3, 1, 2] collect (([5, 6] count (each > 5)) + each));
		do note([2, 7, 7, 1, 1] with_max_of (each mod 7));
		do note([0.0, -0.0, #nan] with_min_of each);
		do note(["b", "a", "c"] with_max_of each);
		do note(length(stone overlapping circle(5)));
		do note(circle(rnd(0.5, 3.0)).points);
		do note(circle(2, {-0.0, -0.0, 1.5}).points);
		do note(circle(0.0000001).points);
		do note(circle(2).area);
	}

	reflex numbers {
		do note([7 div -2, -7 mod 2, 2147483647 + limit, 7 / 2, 1 / -0.0, 3 = 3.0, 0.1 + 0.2 = 0.3, #nan < 1, #nan != #nan]);
		do note([gauss(0, 1), length(stone at_distance 2), gauss(0, 1), gauss(0, 1), rnd(100)]);
		level <- rnd(-1.0, 2.0);
		mood <- rnd(4.0);
		rank <- twice * 10;
		do note([level, mood, rank]);
		list<float> floats;
		floats << 1;
		floats[0] <- floats[0] + 1;
		floats >- 2.0;
		floats <<+ [3, 4];
		do note(floats);
		do note([first(1, floats), first(9, floats), first(-1, floats), floats + [1], [1] + floats, ["a"::1]["b"], floor(-0.5)]);
	}

	reflex lives {
		location <- location + {rnd(-0.7, 0.7), rnd(-0.7, 0.7)};
		if flip(0.2) {
			create species(self) with: (location: location, level: rnd(1.0)) returns: born {
				rank <- myself.rank + 1;
				if flip(0.3) {
					do die();
				}
				rank <- rank + 100;
			}
			do note(length(born where !dead(each)));
		}
		ask ant at_distance 2 {
			if flip(0.3) {
				do die();
			}
			myself.rank <- myself.rank + 1;
		}
		if flip(0.05) {
			ask self {
				do die();
			}
			do note("after its death");
		}
	}
}

species soldier parent: ant {
	float ceiling <- 1.0;

	string kind {
		return "soldier, " + super.kind();
	}
}

species clock control: fsm {
	list<int> marks;

	state tick initial: true {
		int n <- rnd(9);
		marks << n;
		transition to: tock when: n > 3 {
			marks << -n;
		}
		exit {
			marks << 100;
		}
	}

	state tock {
		enter {
			marks << 200;
		}
		transition to: tick when: flip(0.5);
	}
}

experiment main;
