// People travel on roads of many sorts. Each draws after its move, so the draws of goto show too.
model town

global {
	string sort <- "plain"; // of graph
	string aim <- "road";
	int side <- 7;
	bool regular <- false; // a perfect lattice, on which routes tie
	bool two_way <- false; // most roads are there twice, so the nearest ones tie
	bool plump <- false;
	float step <- 10 #s;
	geometry shape <- square(side * 100);
	graph network;
	map<road, float> slow;

	point around (point p, float most) {
		return regular ? p : p + {rnd(-most, most), rnd(-most, most)};
	}

	action pave (point a, point b) {
		point middle <- (a + b) / 2;
		list<point> course <- [a, around(middle, 8.0), b];
		if !regular and flip(0.25) {
			course <- one_of([[a, a, b], [a, middle, middle, b], [a, b + {0, 30}, a + {30, 0}, b], [a, a + {20, 5}, a + {5, 20}, a], [a, b, middle, b]]);
		}
		create road { shape <- polyline(flip(0.5) ? course : reverse(course)); }
		if two_way and flip(0.9) {
			list<point> back <- reverse(last(road).shape.points);
			create road { shape <- polyline(back); }
		}
	}

	init {
		list<point> places <- range(side * side - 1) collect around({((each mod side) + 0.5) * 100, ((each div side) + 0.5) * 100}, 30.0);
		loop i from: 0 to: side * side - 1 {
			if i mod side < side - 1 { do pave(places[i], places[i + 1]); }
			if i < side * (side - 1) { do pave(places[i], places[i + side]); }
		}
		create house number: 30 { shape <- rectangle(20, 14) at_location {rnd(30.0, side * 100 - 30.0), rnd(30.0, side * 100 - 30.0)}; }
		slow <- road as_map (each::each.shape.perimeter * rnd(1.0, 3.0));
		switch sort {
			match "weighted" { network <- as_edge_graph(road) with_weights slow; }
			match "directed" { network <- directed(as_edge_graph(road)); }
			match "lines" { network <- as_edge_graph(road collect polyline(each.shape.points)); }
			match "guided" { network <- as_edge_graph(road) with_shortest_path_algorithm #AStar; }
			match "junctions" { create junction from: places; network <- as_driving_graph(road, junction); }
			match "raised" { ask first(road) { location <- location + {0, 0, 5}; } network <- as_edge_graph(road); }
			default { network <- as_edge_graph(road); }
		}
		create person number: 120 {
			location <- any_location_in(one_of(house));
			if plump { shape <- circle(3) at_location location; }
		}
	}
}

species road {}

species house {}

species junction {}

species person skills: [moving] {
	float speed <- regular ? 2.5 * rnd(1, 4) : rnd(3.0, 9.0);
	house home;
	point goal;
	float luck;

	reflex set_out when: goal = nil or location = goal {
		home <- one_of(house);
		switch aim {
			match "road" { goal <- any_location_in(one_of(road)); }
			match "junction" { goal <- first(one_of(road).shape.points); }
			match "yard" { goal <- any_location_in(home); }
			default { goal <- home.location; }
		}
	}

	reflex travel {
		if aim = "house" {
			do goto target: home on: network move_weights: slow;
		} else if aim = "open" {
			do goto target: home;
		} else {
			do goto target: goal on: network recompute_path: false;
		}
		luck <- luck + rnd(1.0);
	}
}
