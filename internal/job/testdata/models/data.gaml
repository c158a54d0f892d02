// Data that every LP reads: a shapefile, a CSV file and a road graph.
model town

global {
	file streets_file <- shape_file("includes/streets.shp");
	matrix paces <- matrix(csv_file("includes/paces.csv", ",", true));
	geometry shape <- envelope(streets_file);
	graph roads;

	init {
		create street from: streets_file with: (lanes: int(read("lanes")));
		roads <- as_edge_graph(street);
		create van number: 30 with: (location: one_of(roads.vertices));
	}
}

species street {
	int lanes;
}

species van skills: [moving] {
	point errand;
	int errands <- 0;
	int lanes_seen <- 0;
	bool on_road <- true;

	reflex drive {
		if errand = nil or location = errand {
			errand <- point(one_of(roads.vertices));
			errands <- errands + 1;
		}
		do goto(target: errand, on: roads, speed: float(paces[1, errands mod 2]));
		on_road <- on_road and (self distance_to (street closest_to self)) < 1e-6;
		lanes_seen <- lanes_seen + (street closest_to self).lanes;
	}
}

experiment main {
	output {
		monitor "exact lanes" value: street sum_of each.lanes;
		monitor "exact on the road" value: van count each.on_road;
		monitor "positive errands" value: van count (each.errands > 1);
	}
}
