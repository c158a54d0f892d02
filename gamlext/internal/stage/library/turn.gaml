// A turn of {{.Species.Name}}, on tiles that cannot affect each other.
{{$n := .Species.N}}
list<{{.Species.Name}}> gp_stepped_{{.N}} <- [];

action gp_turn_{{.N}}(list<int> gp_tiles, int gp_this, float gp_turn_key, list gp_locals) {
{{- range .Locals}}
	{{.}}
{{- end}}
	gp_speed <- {{.Speed}};
	gp_aoi <- {{.AOI}};
	gp_reach <- gp_speed + gp_aoi;
{{- if .Lookahead}}
	gp_lookahead <- {{.Lookahead}};
{{- end}}
{{- if .Species.Travels}}
	// Sorting a list that is nearly in order costs less than finding each arrival's place.
	loop gp_t over: gp_tiles where !empty(gp_arrived_{{$n}}[each]) {
		list<{{.Species.Name}}> gp_ready <- gp_arrived_{{$n}}[gp_t] where (each.gp_next <= gp_this);
		if !empty(gp_ready) {
			gp_on_{{$n}}[gp_t] <<+ gp_ready;
			gp_on_{{$n}}[gp_t] <- gp_on_{{$n}}[gp_t] sort_by each.gp_id;
			gp_arrived_{{$n}}[gp_t] <- gp_arrived_{{$n}}[gp_t] where (each.gp_next > gp_this);
		}
	}
{{- end}}
	if gp_weighing {
		gp_loads <<+ gp_tiles collect length(gp_on_{{$n}}[each]);
	}
{{- if .Moves}}
	point gp_scale <- gp_halves / 2;
	loop gp_t over: gp_tiles where !empty(gp_on_{{$n}}[each]) {
	list<{{.Species.Name}}> gp_batch <- gp_on_{{$n}}[gp_t];
	point gp_low <- gp_lows[gp_t];
	point gp_high <- gp_highs[gp_t];
{{- if .Species.Strays}}
	if !empty(gp_strays_{{$n}}) and (gp_strays_{{$n}} one_matches (each.gp_tile = gp_t)) {
		gp_high <- gp_low;
	}
{{- end}}
{{- else}}
	list<{{.Species.Name}}> gp_batch <- gp_tiles accumulate gp_on_{{$n}}[each];
{{- end}}
	gp_stepped <- gp_stepped + length(gp_batch);
{{- if .Exported}}
	if gp_band {
{{- if .Species.Mobile}}
		ask gp_batch where (each.gp_shared and !each.gp_marked) {
			gp_marked <- true;
			gp_was <- gp_at;
			gp_changed_{{$n}} << self;
		}
{{- else}}
		gp_stepped_{{.N}} <<+ gp_batch where each.gp_shared;
{{- end}}
	}
{{- end}}
	// Each statement here costs as much as one of the model's.
	ask gp_batch {
{{- if .Creates}}
		if gp_births > 0 {
			ask world { do gp_settle(); }
		}
		gp_parent <- gp_tag;
{{- end}}
		gp_actor <- self;
{{- if .Lookahead}}
		gp_sender <- gp_tag;
{{- end}}
{{- if or .Looks .Moves}}
		gp_from <- location;
{{- end}}
{{- range .Answers}}
		gp_asked_at_{{.}} <- nil;
{{- end}}
{{- if .Plan.Draws}}
		{{.Seed}} <- gp_key * gp_turn_key;
{{- end}}
{{- range .Body}}
		{{.}}
{{- end}}
		{{label}}
{{- if .Reshapes}}
		do gp_measure();
{{- end}}
{{- if .Moves}}
{{template "move.gaml" .}}
{{- end}}
	}
{{- if .Moves}}
	}
{{- end}}
{{- if .Creates}}
	do gp_settle();
{{- end}}
}
