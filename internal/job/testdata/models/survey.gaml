// Saves the shapefile that data.gaml reads.
model survey

global {
	init {
		loop i from: 0 to: 7 {
			loop y over: [0, 10, 20] {
				create street with: (shape: line([{10 * i, y}, {10 * i + 10, y}]), lanes: i);
				if y < 20 {
					create street with: (shape: line([{10 * i, y}, {10 * i, y + 10}]), lanes: 1);
				}
			}
		}
		save street to: "includes/streets.shp" format: "shp" attributes: ["lanes"];
	}
}

species street {
	int lanes;
}
