// Rovers cross the world while they write to a far friend, who answers. Towers only listen.
model letters

import "mail.gaml"

global {
	geometry shape <- rectangle(60, 6);

	init {
		create tower number: 4;
		create rover number: 24;
		ask rover {
			friend <- rover[(index + 7) mod 24];
			pace <- location.x < 30 ? 1.0 : -1.0;
		}
	}
}

species rover parent: correspondent {
	rover friend;
	float pace;
	int answers <- 0;
	int late <- 0;
	string story <- "";

	reflex correspond {
		location <- location + {pace, 0};
		loop letter over: inbox {
			if letter is list {
				list parts <- list(letter);
				late <- late + abs(cycle - int(parts[1]));
				story <- string(parts[2]) + copy_between(story, 0, min(20, length(story)));
				do post(recipient: rover(parts[0]), contents: 0.5, delay: 3);
			} else {
				answers <- answers + int(2 * float(letter));
			}
		}
		do post(friend, list<unknown>([self, cycle + 2, "蜂" + rnd(9)]), 2);
		do post(tower[cycle mod 4], 1, 2 + cycle mod 3);
	}
}

species tower parent: correspondent {
	int heard <- 0;

	reflex listen {
		heard <- heard + (inbox sum_of int(each));
	}
}

experiment main {
	output {
		monitor "exact answers" value: rover sum_of each.answers;
		monitor "exact late" value: rover sum_of each.late;
		monitor "exact heard" value: tower sum_of each.heard;
		monitor "positive answers" value: rover min_of each.answers;
	}
}
