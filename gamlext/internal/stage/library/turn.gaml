// A turn of {{.Species.Name}}, on tiles that cannot affect each other.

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
	if gp_weighing {
		gp_loads <<+ gp_tiles collect length(gp_on_{{.Species.N}}[each]);
	}
	list<{{.Species.Name}}> gp_batch <- gp_tiles accumulate gp_on_{{.Species.N}}[each];
{{- if .Moves}}
	point gp_scale <- {{.Scale}};
{{- end}}
	gp_stepped <- gp_stepped + length(gp_batch);
{{- if .Exported}}
	if gp_band {
{{- if .Species.Mobile}}
		ask gp_batch where each.gp_shared {
			do gp_mark();
		}
{{- else}}
		gp_stepped_{{.N}} <<+ gp_batch where each.gp_shared;
{{- end}}
	}
{{- end}}
	// Each attribute read costs GAMA three look-ups, so this loop reads few.
	ask gp_batch {
		point gp_card <- gp_filed;
{{- if .Species.Travels}}
		if gp_card.z > gp_this {
			gp_stepped <- gp_stepped - 1;
		} else {
{{- end}}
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
			// Even a step with no visible draw: a cell's neighbors, for one, come shuffled.
			{{.Seed}} <- gp_card.x * gp_turn_key;
{{- range .Body}}
			{{.}}
{{- end}}
			{{label}}
{{- if .Reshapes}}
			do gp_measure();
{{- end}}
{{- if .Moves}}
			point gp_to <- location;
			if !({{.Moved}} <= {{.Limit}}) {
				ask world { do gp_within("speed", gp_speed, gp_gap(gp_to, gp_from)); }
			}
			if floor(gp_to.x * gp_scale.x) + 1000 * floor(gp_to.y * gp_scale.y) != int(gp_card.y) {
				gp_at <- gp_from;
				do gp_file(gp_this + 1);
			}{{if .Species.Watched}} else {
				gp_at <- gp_to;
			}{{end}}
{{- end}}
{{- if .Species.Travels}}
		}
{{- end}}
	}
{{- if .Creates}}
	do gp_settle();
{{- end}}
}
