model penpal

global {
	geometry shape <- rectangle(40, 4);

	init {
		create writer number: 2 with: (location: {1, 2});
		writer[0].friend <- writer[1];
	}
}

species writer {
	writer friend;
	int letters <- 0;

	reflex leave when: friend = nil {
		location <- location + {1, 0};
	}

	reflex post when: friend != nil and cycle = 25 {
		letters <- friend.letters;
	}
}
