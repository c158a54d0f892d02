model far_cell

global {
	geometry shape <- rectangle(40, 4);
}

grid plot width: 40 height: 4 {
	list<plot> sources <- [plot[(grid_x + 9) mod 40, grid_y]];
	int water <- 1;

	reflex drink {
		water <- sources sum_of each.water;
	}
}
