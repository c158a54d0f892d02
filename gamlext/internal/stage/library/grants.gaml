// The actions that gamapar calls. Each ends by writing its result.

bool gp_live <- false; // init is over
bool gp_acting <- false; // agents are stepping
bool gp_importing <- false; // the library is moving state, and the model must not react
bool gp_busy <- false; // still true after an error
int gp_line <- 0;

int gp_cols <- 1;
int gp_lines <- 1;
point gp_halves <- {0, 0}; // half tiles per unit of length
list<int> gp_own_tiles <- [];
list<bool> gp_owns <- []; // by tile
list<int> gp_holding <- []; // by patch: 0 if this LP has no copy, 1 if it alone has, or the number of a set of LPs
// By tile: two corners between which every point is surely on it.
list<point> gp_lows <- [];
list<point> gp_highs <- [];

bool gp_band <- false; // the tiles that are stepping touch the band
int gp_turn <- -1;
int gp_forgotten <- 0;
int gp_stepped <- 0;
int gp_born <- 0;
int gp_died <- 0;
list gp_deaths <- [];
bool gp_weighing <- false;
list<int> gp_loads <- []; // the agents on each tile of each step
{{- range .Dirtied}}
list<agent> gp_dirty_{{.}} <- [];
{{- end}}

// The model's init runs in the only step that GAMA itself takes. A graph keeps the
// scope that it was made in, and that of an action called from outside does not last.
string gp_failure <- "GAMA did not run init";
bool gp_starting <- false; // GAMA may take another step as it disposes of the simulation

reflex gp_begin when: gp_starting {
	gp_starting <- false;
	rng <- "java";
	seed <- gp_key_of(gp_turn_pair(-1, 0));
	try {
{{- range .Inits}}
		{{.}}
{{- end}}
		gp_failure <- nil;
	} catch {
		gp_failure <- #current_error;
	}
}

action gp_assign(bool gp_first, bool gp_compare, int gp_most, list gp_grid, list gp_tiles, list gp_patches) {
	gp_busy <- true;
	gp_lead <- gp_first;
	gp_cycles <- gp_most;
	gp_over <- gp_most <= 0;
	gp_cols <- int(gp_grid[0]);
	gp_lines <- int(gp_grid[1]);
	gp_halves <- {2 * float(gp_grid[2]), 2 * float(gp_grid[3])};
	point gp_side <- {2 / gp_halves.x, 2 / gp_halves.y};
	gp_lows <- range(gp_cols * gp_lines - 1) collect {((each mod gp_cols) + 0.000001) * gp_side.x, ((each div gp_cols) + 0.000001) * gp_side.y};
	gp_highs <- gp_lows collect (each + gp_side * 0.999998);
	do gp_own(gp_tiles, gp_patches);

	gp_starting <- true;
	ask experiment { do _step_(); }
	if gp_failure != nil {
		error gp_failure;
	}
	gp_line <- 0;
	rng <- "java";
	gp_importing <- true;
{{- range .Species}}
	do gp_name_{{.N}}();
{{- end}}
	int gp_everyone <- 0{{range .Species}} + length(list({{.Name}})){{end}};
	list gp_samples <- gp_compare ? [{{range .Species}}gp_sample_{{.N}}(), {{end}}[]] : [];
{{- range .Species}}
	do gp_adopt_{{.N}}();
{{- end}}
	gp_importing <- false;
	gp_live <- true;
	gp_effects <- 0;
	gp_start <- gp_save();
	gp_busy <- false;
	write to_gaml([0{{range .Species}} + length(gp_on_tiles_{{.N}}(gp_own_tiles)){{end}}, gp_samples,
		[{{range .Species}}{{if .Receives}}gp_on_tiles_{{.N}}(gp_own_tiles) collect each.gp_tag, {{end}}{{end}}[]], gp_everyone]);
}

action gp_grant(list gp_changes, list gp_letters, list gp_steps, bool gp_weigh, bool gp_gather, list gp_answer, int gp_most, int gp_finished, int gp_expired) {
	if gp_busy {
		error "an earlier grant failed";
	}
	gp_busy <- true;
	do gp_import(gp_changes);
	if !empty(gp_letters) or !empty(gp_mail) {
		do gp_deliver(gp_letters, gp_expired);
	}
	gp_weighing <- gp_weigh;
	float gp_began <- gama.machine_time;
	do gp_run(gp_steps);
	int gp_took <- int(gama.machine_time - gp_began); // in ms
	loop while: gp_forgotten < gp_finished {
		gp_turns[] >- gp_forgotten;
		gp_forgotten <- gp_forgotten + 1;
	}
	list gp_exports <- empty(gp_steps) ? [] : gp_export();

	gp_settled <- gp_settled or gp_gather;
	if !empty(gp_answer) {
		gp_answers << {float(gp_answer[0]), int(gp_answer[1])};
	}
	if gp_most > 0 or (gp_gather and gp_meeting) {
		gp_turn <- -1;
		do gp_plan(max(1, gp_most));
	}
	gp_busy <- false;
	write to_gaml([
		gp_exports, gp_deaths, [gp_stepped, gp_born, gp_died, gp_took],
		[{{range $i, $t := .Totals}}{{if $i}}, {{end}}[string(gp_whole_{{.N}})] + (gp_terms_{{.N}} collect string(each)){{end}}],
		gp_new_turns, gp_rows, gp_meeting ? 1 : (gp_over ? 2 : 0), gp_share, gp_outbox, gp_loads]);
{{- range .Totals}}
	gp_whole_{{.N}} <- 0.0;
	gp_terms_{{.N}} <- [];
{{- end}}
	gp_deaths <- [];
	gp_stepped <- 0;
	gp_born <- 0;
	gp_died <- 0;
	gp_new_turns <- [];
	gp_rows <- [];
	gp_share <- [];
	gp_outbox <- [];
	gp_loads <- [];
}

// Each step is [turn, whether it touches the band, tiles].
action gp_run(list gp_steps) {
	loop gp_item over: gp_steps {
		list gp_step <- list(gp_item);
		list gp_plan_of <- gp_turns[int(gp_step[0])];
		if gp_turn != int(gp_step[0]) {
			gp_turn <- int(gp_step[0]);
			gp_pair_now <- point(gp_plan_of[1]);
			do gp_restore(list(gp_plan_of[3]));
		}
		gp_band <- bool(gp_step[1]);
		gp_line <- 0;
		gp_acting <- true;
		int gp_phase <- int(gp_plan_of[0]);
{{- range .Phases}}
		if gp_phase = {{.N}} {
			do gp_turn_{{.N}}(list<int>(gp_step[2]), gp_turn, float(gp_plan_of[2]), list(gp_plan_of[4]));
		}
{{- end}}
		if !empty(gp_fault) {
			error "the model caught an error of gamapar's";
		}
		gp_acting <- false;
	}
}

// gp_settle takes in the last step's newborns. It runs before the next step and
// not at the end of that one, because the parent may have died.
unknown gp_settle {
{{- range .Species}}{{if .Born}}
	do gp_settle_{{.N}}();
{{- end}}{{end}}
	gp_births <- 0;
}

// Changes come as [channel, rows]. A negative channel removes agents.
action gp_import(list gp_changes) {
	gp_importing <- true;
	loop gp_item over: gp_changes {
		int gp_channel <- int(list(gp_item)[0]);
		list gp_batch <- list(list(gp_item)[1]);
{{- range .Channels}}
		if gp_channel = {{.N}} { do gp_take_{{.N}}(gp_batch); }
{{- end}}
{{- range .Species}}{{if .Travels}}
		if gp_channel = -1 - {{.N}} { do gp_remove_{{.N}}(gp_batch); }
{{- end}}{{end}}
	}
	gp_importing <- false;
}

list gp_export {
	list gp_out <- [];
{{- range .Channels}}{{if .Source}}
	if !empty({{.Source}}) {
		gp_out << [{{.N}}, gp_rows_{{.N}}({{.Agents}})];
	}
{{- end}}{{end}}
{{- range .Phases}}
	gp_stepped_{{.N}} <- [];
{{- end}}
{{- range .Dirtied}}
	gp_dirty_{{.}} <- [];
{{- end}}
{{- range .Species}}
	if !empty(gp_changed_{{.N}}) { do gp_unmark_{{.N}}(); }
{{- end}}
	return gp_out;
}

action gp_collect(int gp_kind, list gp_tiles) {
	do gp_restore(gp_start);
	gp_turn <- -1; // a run may go on after a checkpoint, and needs its turn's globals back
{{- range .Species}}
	if gp_kind = {{.N}} {
		write to_gaml(gp_rows_{{.N}}(gp_on_tiles_{{.N}}(list<int>(gp_tiles))));
	}
{{- end}}
}

unknown gp_globals {
	do gp_restore(gp_start);
	gp_lenient <- true;
	write to_gaml([{{join .Globals}}]);
}

// gp_diagnose says where the model was when an action failed.
unknown gp_diagnose {
	write to_gaml([gp_live, gp_acting, gp_who(), gp_cycle, gp_line, gp_fault]);
}
