// The world's step, which runs ahead of the agents and plans their turns.
//
// GAML cannot suspend an action. So where the world needs a figure from all LPs
// it gives up the cycle, and starts it again when the answer has come. The same
// draws and the same answers bring it back to the same place.

int gp_cycle <- 0;
float gp_time <- 0.0;
int gp_cycles <- 0; // the most that the run may take
bool gp_stopped <- false;
bool gp_over <- false;
list gp_start <- []; // the globals at the start of the cycle being planned

int gp_given <- 0; // turns, up to this point of the world's step
int gp_nth <- 0; // of those, in this cycle
int gp_planned <- 0; // turns, over all attempts
map<int, list> gp_turns <- map<int, list>([]);
list gp_new_turns <- [];
list gp_rows <- [];

bool gp_meeting <- false;
bool gp_settled <- true; // every planned turn has run on every LP
list<point> gp_answers <- []; // {value, count}, for this cycle
int gp_asked <- 0;
list gp_share <- [];

bool gp_lead <- true; // this LP writes and saves for the world
int gp_effect <- 0;
int gp_effects <- 0; // over all attempts at this cycle

unknown gp_step_world {
{{- range .WorldStep}}
	{{.}}
{{- end}}
	{{label}}
	gp_rows << [{{join .Outputs}}];
	{{label}}
}

action gp_plan(int gp_most) {
	do gp_restore(gp_start);
	gp_meeting <- false;
	loop while: !gp_over and !gp_meeting and length(gp_rows) < gp_most {
		gp_nth <- 0;
		gp_asked <- 0;
		gp_effect <- 0;
		seed <- gp_key_of(gp_turn_pair(gp_cycle, 0));
		do gp_attempt(false);
		if !gp_meeting {
			gp_cycle <- gp_cycle + 1;
			gp_time <- gp_cycle * (1.0 * round(step * 1000)) / 1000;
			gp_answers <- [];
			gp_effects <- 0;
			gp_over <- gp_stopped or gp_cycle >= gp_cycles;
			gp_start <- gp_save();
		}
	}
	if gp_over {
		gp_asked <- 0;
		do gp_attempt(true);
		if !gp_meeting {
			gp_start <- gp_save();
		}
	}
}

action gp_attempt(bool gp_closing) {
	try {
		if gp_closing {
			{{range .Totals}}if gp_drain_{{.N}}() {}{{end}}
		} else {
			do gp_step_world();
		}
	} catch {
		if !gp_meeting {
			error #current_error;
		}
	}
}

// gp_give plans a turn, with the globals as they are now.
bool gp_give(int gp_phase, list gp_locals) {
	gp_given <- gp_given + 1;
	gp_nth <- gp_nth + 1;
	if gp_given > gp_planned {
		point gp_pair <- gp_turn_pair(gp_cycle, gp_nth);
		gp_turns[gp_planned] <- [gp_phase, gp_pair, gp_key_of(gp_pair), gp_show(), gp_locals];
		gp_new_turns << [gp_cycle, gp_phase];
		gp_planned <- gp_given;
		gp_settled <- false;
	}
	return true;
}

list gp_save {
	return [{{range $i, $v := .Snapshot}}{{if $i}}, {{end}}{{$v.Get}}{{end}}];
}

// gp_show saves only what the agents can see, which comes first.
list gp_show {
	return [{{range $i, $v := slice .Snapshot 0 .Shown}}{{if $i}}, {{end}}{{$v.Get}}{{end}}];
}

action gp_restore(list gp_saved) {
	gp_importing <- true;
{{- range slice .Snapshot 0 .Shown}}
	{{.Set}}
{{- end}}
	if length(gp_saved) > {{.Shown}} {
{{- range slice .Snapshot .Shown}}
		{{.Set}}
{{- end}}
	}
	gp_importing <- false;
}

// gp_due reports whether the next gp_reduce needs this LP's numbers.
bool gp_due {
	return gp_settled and gp_asked = length(gp_answers);
}

// A negative op stands for a global that agents add to.
float gp_reduce(int gp_op, list gp_numbers) {
	if gp_asked = length(gp_answers) {
		if gp_settled {
			gp_share <- [gp_op, gp_numbers collect (gp_e: string(gp_e))];
		}
		gp_meeting <- true;
		error "the world waits for a meeting";
	}
	gp_asked <- gp_asked + 1;
	return gp_answers[gp_asked - 1].x;
}

int gp_int(float gp_x) {
	if abs(gp_x) > 2147483647.0 {
		error "a total of " + gp_x + " is too large for an int; make it a float";
	}
	return int(gp_x);
}
{{range .Totals}}
// The agents' contributions to {{.Name}}, not yet reported.
float gp_whole_{{.N}} <- 0.0;
list<float> gp_terms_{{.N}} <- [];
int gp_drained_{{.N}} <- 0;

bool gp_drain_{{.N}} {
	if !gp_acting and gp_drained_{{.N}} != gp_given {
		float gp_x <- gp_reduce(-1 - {{.N}}, []);
		gp_drained_{{.N}} <- gp_given;
		if gp_answers[gp_asked - 1].y > 0 {
			{{.Name}} <- {{.Combined}};
		}
	}
	return true;
}
{{end}}
{{template "routes.gaml" .}}
// gp_once is true on one LP, in one attempt at the cycle.
bool gp_once {
	gp_effect <- gp_effect + 1;
	if gp_effect <= gp_effects {
		return false;
	}
	gp_effects <- gp_effect;
	return gp_lead;
}

bool gp_say(unknown gp_message) {
	if gp_acting or gp_once() {
		write gp_message;
	}
	return true;
}

// True in the first cycle that starts at or after each multiple of the period.
bool gp_every_seconds(float gp_period) {
	return gp_cycle = 0 or int(gp_time / gp_period) > int((gp_time - step) / gp_period);
}
