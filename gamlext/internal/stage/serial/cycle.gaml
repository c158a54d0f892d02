// A cycle, and the streams of its turns.

bool gp_live <- false; // init is over
bool gp_acting <- false; // a turn is under way
bool gp_lead <- true; // what the model writes and saves is to be kept
bool gp_stopped <- false;
bool gp_due <- false; // GAMA may take another step as it disposes of the simulation
int gp_cycles <- 0; // the most that the run may take
int gp_cycle -> cycle;
int gp_line <- 0;
float gp_first_seed <- 0.0; // what the model sees as its seed
string gp_failure <- "GAMA did not run init";
list gp_rows <- [];
int gp_initial <- 0; // the agents that init has left
int gp_failed_in <- 0; // the clock may go on after an error

agent gp_actor;
list<float> gp_keys <- []; // by place in a turn
int gp_place <- 0;
float gp_turn_key <- 0.0;
int gp_asks <- 0;
int gp_stepped <- 0;

// Steps.java, if it is there, begins the step or runs the turn that is assigned to gp_stepper.
unknown gp_stepping;
unknown gp_stepper;
bool gp_quick <- false; // it is there, and gp_keys has the next place

float gp_stream(int gp_number) {
	return gp_key_of(gp_turn_pair(cycle, gp_number));
}

float gp_next_key {
	gp_keys << gp_key_of(gp_mix_tag({gp_place, 0}, {0, 0}));
	return last(gp_keys);
}

bool gp_begin_turn(int gp_number) {
	gp_turn_key <- gp_stream(gp_number);
	gp_place <- 0;
	gp_quick <- gp_stepping != nil and !empty(gp_keys);
	gp_actor <- nil;
	gp_line <- 0;
	gp_acting <- true;
	return true;
}

unknown gp_end_turn {
	gp_stepped <- gp_stepped + gp_place;
	gp_acting <- false;
}

int gp_next_ask {
	gp_asks <- gp_asks + 1;
	return {{.FirstAsk}} + gp_asks - 1;
}

// The clock cannot be put back, so init and the first cycle share a step. An error that left the
// step would hang GAMA. Within a try a warning is an error too, but only until any other try has ended.
reflex gp_step when: gp_due {
	gp_due <- false;
	if !gp_live {
		do gp_init();
	}
	if gp_live and cycle < gp_cycles {
		gp_failure <- "GAMA did not finish the cycle";
		gp_failed_in <- cycle;
		gp_asks <- 0;
		seed <- gp_stream(0);
		try {
			try {}
			do gp_step_world();
		} catch {
			gp_failure <- #current_error;
		}
	}
}

unknown gp_init {
	rng <- "java";
	seed <- gp_key_of(gp_turn_pair(-1, 0));
	try {
		try {}
{{- range .Inits}}
		{{.}}
{{- end}}
		gp_failure <- nil;
	} catch {
		gp_failure <- #current_error;
	}
	if gp_failure = nil {
		gp_first_seed <- seed;
		rng <- "java";
		gp_initial <- gp_population();
		gp_told_made <- gp_made();
		gp_line <- 0;
		gp_live <- true;
	}
}

unknown gp_step_world {
{{- range .WorldStep}}
	{{.}}
{{- end}}
	{{label}}
	gp_rows << [{{join .Outputs}}];
	gp_failure <- nil;
}

unknown gp_advance {
	gp_due <- true;
	ask experiment { do _step_(); }
	if gp_failure != nil {
		error gp_failure;
	}
{{- if .Diffused}}
	if !empty(gp_rows) {
		list gp_row <- gp_rows[length(gp_rows) - 1];
{{- range .Diffused}}
		{{.}}
{{- end}}
		{{label}}
		gp_rows[length(gp_rows) - 1] <- gp_row;
	}
{{- end}}
}
