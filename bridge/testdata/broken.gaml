model broken

global {
	int fine <- 1;
	int wrong <- ;
}

experiment main;
