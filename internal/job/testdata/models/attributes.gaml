// Each traveller crosses the world with an attribute of every ordinary type, and
// compares them with the globals that they were copied from.
model attributes_of_all_types

global {
	geometry shape <- rectangle(30, 4);
	string words <- "it's \"quoted\", \\ ],\r\n\t=1+1 蜜蜂 🐝 /* */";
	list<float> numbers <- [1e-300, -0.1 - 0.2, 1 / 3, #infinity, 1e22];
	date birthday <- date([2024, 2, 29, 23, 59, 58]) plus_ms 7;
	map<string, list<int>> table <- ["b"::[1, 2], "a"::[]];
	matrix<float> cells <- matrix([[0.1, 2.0, 3.0], [4.0, 5.0, 6.0]]);
	geometry ring <- circle(1 / 3) at_location {5, 2};
	geometry sticks <- polyline([{0, 0}, {1 / 3, 1}, {3, 3}]);
	geometry islands <- (square(3) - circle(1 / 3)) + (square(1) translated_by {5, 0});
	geometry heap <- geometry_collection([line([{0, 0}, {1, 1 / 3}]), square(1), geometry({7, 7})]);
	list<map<string, list<float>>> tables <- [["a"::[0.1], "b"::[0.2, 0.3]], ["c"::[0.4]]];
	list jumble <- [1, 2.5e-20, "three", true, {4, 4}, #red, [5, [6.5]], nil, ["k"::7]];

	init {
		create traveller number: 3 with: (location: {0.5, 2});
	}
}

species traveller {
	string my_words <- words;
	string nothing <- nil;
	point nowhere <- nil;
	point spot <- {1 / 3, -2e-9, 7};
	list<float> my_numbers <- numbers;
	rgb colour <- rgb(1, 2, 3, 4);
	date my_birthday <- birthday;
	map<string, list<int>> my_table <- table;
	matrix<float> my_cells <- cells;
	pair<int, float> couple <- 1::0.1;
	geometry my_ring <- ring;
	geometry my_sticks <- sticks;
	geometry my_islands <- islands;
	geometry my_heap <- heap;
	geometry my_box <- cube(2);
	list<map<string, list<float>>> my_tables <- tables;
	list my_jumble <- jumble;
	unknown anything <- 0.1;
	image_file icon <- image_file("includes/dot.png");
	int fixed const: true <- rnd(5, 9);
	float ceiling <- 10.0;
	float bounded <- 8.0 max: ceiling;
	int checks <- 0;

	reflex travel {
		location <- location + {1, 0, 0.01};
		ceiling <- 2.0;
		checks <- [
			my_words = words, nothing = nil, nowhere = nil, spot = {1 / 3, -2e-9, 7}, my_numbers = numbers,
			colour = rgb(1, 2, 3, 4), my_birthday = birthday, my_table = table, my_table.keys = ["b", "a"],
			list(my_cells) = list(cells), my_cells.rows = cells.rows, couple.value = 0.1,
			my_ring.points = ring.points, my_ring.area = ring.area, my_sticks.perimeter = sticks.perimeter,
			my_islands.area = islands.area, length(first(my_islands.geometries sort_by -each.area).holes) = 1,
			length(my_heap.geometries) = 3, my_box.depth = 2.0,
			string(my_tables) = string(tables), my_jumble = jumble, anything is float, icon.exists, fixed >= 5, bounded = 8.0
		] count each;
	}
}

experiment main {
	output {
		monitor "exact height" value: round(100 * (traveller min_of each.location.z));
		monitor "exact checks" value: traveller min_of each.checks;
		monitor "positive all passed" value: traveller count (each.checks = 25);
	}
}
