// What the library adds to each species.
{{if .Root}}
float gp_key <- 0.0; // of its streams
int gp_next <- 0; // the first turn in which it may step
point gp_at <- gp_from; // where it is filed
int gp_tile <- -1; // -1 if this LP does not hold it
int gp_company <- 0; // the gp_holding of its patch
bool gp_shared <- false; // another LP holds it, or is to
bool gp_marked <- false; // it is in the list of changes
bool gp_new <- false;
bool gp_entering <- false; // some LP needs a first copy of it
point gp_was <- nil; // where it stood when it was marked
{{- range .Spans}}
float gp_span_{{.}} <- #infinity;
{{- end}}
{{- end}}
{{- if .Machine}}
string gp_entered <- "";
{{- end}}
{{- if .Born}}
point gp_tag <- gp_acting ? world.gp_birth_{{.N}}(self) : nil;
float gp_id <- gp_acting ? gp_tag.x : 0.0;
{{- else}}
point gp_tag <- nil;
float gp_id <- 0.0;
{{- end}}

unknown gp_make_key {
{{- if .Acts}}
	if gp_key = 0 {
		gp_key <- world.gp_key_of(world.gp_mix_tag(gp_tag, {0, 0}));
	}
{{- end}}
}

// gp_file brings the lists up to date with the agent's place. It repeats
// lp.Tiling's arithmetic exactly.
action gp_file(int gp_first) {
	point gp_place <- location;
	int gp_col <- floor(gp_place.x * gp_halves.x);
	int gp_row <- floor(gp_place.y * gp_halves.y);
	if gp_col < 0 or gp_row < 0 or gp_col >= 2 * gp_cols or gp_row >= 2 * gp_lines {
{{- if .Strays}}
		if !(self in gp_strays_{{.N}}) {
			gp_strays_{{.N}} << self;
		}
{{- end}}
		gp_col <- max(0, min(2 * gp_cols - 1, gp_col));
		gp_row <- max(0, min(2 * gp_lines - 1, gp_row));
	}{{if .Strays}} else if !empty(gp_strays_{{.N}}) {
		gp_strays_{{.N}} >- self;
	}{{end}}
	int gp_now <- (gp_col div 2) + gp_cols * (gp_row div 2);
	if gp_now != gp_tile{{if .Travels}} or gp_first > gp_next{{end}} {
		if gp_tile >= 0 {
			gp_on_{{.N}}[gp_tile] >- self;
			gp_arrived_{{.N}}[gp_tile] >- self;
		}{{if .Memos}} else {
{{- range .Memos}}
			gp_memo_{{.}} <- map([]);
{{- end}}
		}{{end}}
		gp_{{if .Travels}}arrived{{else}}on{{end}}_{{.N}}[gp_now] << self;
		gp_tile <- gp_now;
		gp_next <- gp_first;
	}
{{- if .Private}}
	if !gp_owns[gp_now] {
		gp_shared <- true;
		do gp_mark();
	} else if !gp_acting or gp_band {
		gp_shared <- false;
	}
{{- else}}
	int gp_holders <- {{patch . "gp_col" "gp_row"}};
	if gp_holders != gp_company {
		gp_company <- gp_holders;
		gp_shared <- gp_holders > 1;
{{- if .Brief}}
		if gp_shared and gp_acting and !gp_entering {
			gp_entering <- true;
			gp_entering_{{.N}} << self;
		}
{{- end}}
	}
	if gp_acting and gp_shared {
		do gp_mark();
	}
{{- end}}
	gp_at <- gp_place;
}

unknown gp_mark {
	if !gp_marked and gp_acting {
		gp_marked <- true;
		gp_was <- gp_at;
		gp_changed_{{.N}} << self;
	}
}

// gp_displace follows a change of place or shape made by another agent.
unknown gp_displace {
	if gp_tile < 0 and !gp_new {
		return; // a newborn, which gp_settle will see to
	}
	if gp_shared {
		do gp_mark();
	}
	point gp_place <- location;
	ask world { do gp_look(gp_place, 0.0); }
	do gp_measure();
	do gp_file(gp_tile < 0 ? gp_turn + 1 : gp_next);
}

float gp_size {
	point gp_centre <- location;
	return shape.points max_of (gp_e: norm(gp_e - gp_centre));
}

unknown gp_measure {
{{- if .Measured}}
	float gp_needed <- gp_size();
	ask world { do gp_within("extent{{if .Measure}} {{.N}}{{end}}", gp_extent_{{.N}}, gp_needed); }
{{- end}}
}

unknown gp_unfile {
	if gp_tile >= 0 {
		gp_on_{{.N}}[gp_tile] >- self;
		gp_arrived_{{.N}}[gp_tile] >- self;
		gp_tile <- -1;
{{- if .Strays}}
		gp_strays_{{.N}} >- self;
{{- end}}
	}
	gp_shared <- false;
	gp_company <- 0;
{{- range .Memos}}
	gp_memo_{{.}} <- map([]);
{{- end}}
}

// gp_release lets go of an agent that lives on elsewhere. One that others may
// refer to stays as a stand-in, which no query finds and no check lets pass.
unknown gp_release {
	do gp_unfile();
{{- if .Referenced}}
	gp_at <- {#max_float, 0};
{{- else}}
	gp_ids_{{.N}}[] >- gp_id;
	do die();
{{- end}}
}

unknown gp_bury {
	do gp_unfile();
{{- if .Referenced}}
	gp_graves[self] <- [gp_tag, gp_at];
{{- else}}
	gp_ids_{{.N}}[] >- gp_id;
{{- end}}
}

// gp_leave comes before each of the model's own `do die`.
unknown gp_leave {
	if gp_acting {
		gp_died <- gp_died + 1;
		if self = gp_actor {
			gp_parent <- gp_tag;
		}
		if gp_band or gp_marked { // it may have left the band earlier in this grant
			gp_deaths << [gp_tag, gp_at, gp_marked ? gp_was : gp_at];
		}
		do gp_bury();
	}{{if .Referenced}} else {
		gp_graves[self] <- [{index, {{.N}}}, location];
		gp_ids_{{.N}}[float(index)] <- self;
	}{{end}}
}
