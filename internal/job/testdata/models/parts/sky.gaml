// Names a file relative to its own folder, which is not the model's.
model sky

global {
	int winds <- matrix(csv_file("../includes/paces.csv", ",", true)).rows;
}
