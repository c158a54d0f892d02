// What the library adds to each species.
{{if .Root}}
// The key of its streams; a code that changes when it may need filing again; and
// the first turn in which it may step.
point gp_filed <- {0, 0, 0};
point gp_at <- gp_from; // where it is filed
int gp_tile <- -1; // -1 if this LP does not hold it
int gp_patch <- 0;
bool gp_shared <- false; // another LP holds it, or is to
bool gp_marked <- false; // it is in the list of changes
bool gp_new <- false;
point gp_was <- nil; // where it stood when it was marked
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
	if gp_filed.x = 0 {
		gp_filed <- {world.gp_key_of(world.gp_mix_tag(gp_tag, {0, 0})), gp_filed.y, gp_filed.z};
	}
{{- end}}
}

// gp_file brings the lists up to date with the agent's place. It repeats
// lp.Tiling's arithmetic exactly.
action gp_file(int gp_next) {
	point gp_place <- location;
	int gp_col <- floor(gp_place.x * gp_halves.x);
	int gp_row <- floor(gp_place.y * gp_halves.y);
	int gp_code <- {{if .Private}}(gp_col div 2) + 1000 * (gp_row div 2){{else}}gp_col + 1000 * gp_row{{end}};
	if gp_col < 0 or gp_row < 0 or gp_col >= 2 * gp_cols or gp_row >= 2 * gp_lines {
{{- if .Strays}}
		if !(self in gp_strays_{{.N}}) {
			gp_strays_{{.N}} << self;
		}
{{- end}}
		gp_code <- #min_int;
		gp_col <- max(0, min(2 * gp_cols - 1, gp_col));
		gp_row <- max(0, min(2 * gp_lines - 1, gp_row));
	}{{if .Strays}} else if !empty(gp_strays_{{.N}}) {
		gp_strays_{{.N}} >- self;
	}{{end}}
	gp_filed <- {gp_filed.x, gp_code, gp_next};
	int gp_now <- (gp_col div 2) + gp_cols * (gp_row div 2);
	int gp_before <- gp_tile;
	if gp_now != gp_before {
		float gp_mine <- gp_id;
		if gp_before >= 0 {
			gp_on_{{.N}}[gp_before] >- self;
			gp_order_{{.N}}[gp_before] >- gp_mine;
		}{{if .Memos}} else {
{{- range .Memos}}
			gp_memo_{{.}} <- map([]);
{{- end}}
		}{{end}}
		list<{{.Name}}> gp_list <- gp_on_{{.N}}[gp_now];
		list<float> gp_order <- gp_order_{{.N}}[gp_now];
		if empty(gp_order) or last(gp_order) < gp_mine {
			gp_list << self;
			gp_order << gp_mine;
		} else {
			int gp_rank <- gp_order count (gp_e: gp_e < gp_mine);
			gp_list[gp_rank] +<- self;
			gp_order[gp_rank] +<- gp_mine;
		}
		gp_tile <- gp_now;
	}
{{- if .Private}}
	if !gp_owns[gp_now] {
		gp_shared <- true;
		do gp_mark();
	} else if !gp_acting or gp_band {
		gp_shared <- false;
	}
{{- else}}
	gp_patch <- (((gp_col + 1) div 2){{if .Torus}} mod gp_cols{{end}}) + (gp_cols + 1) * (((gp_row + 1) div 2){{if .Torus}} mod gp_lines{{end}});
	gp_shared <- gp_holding[gp_patch] = 2;
	if gp_shared {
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
	do gp_file(gp_tile < 0 ? gp_turn + 1 : int(gp_filed.z));
}

float gp_size {
	point gp_centre <- location;
	return shape.points max_of (gp_e: norm(gp_e - gp_centre));
}

unknown gp_measure {
{{- if .Measured}}
	float gp_needed <- gp_size();
	ask world { do gp_within("extent", gp_extent_{{.N}}, gp_needed); }
{{- end}}
}

unknown gp_unfile {
	if gp_tile >= 0 {
		gp_on_{{.N}}[gp_tile] >- self;
		gp_order_{{.N}}[gp_tile] >- gp_id;
		gp_tile <- -1;
{{- if .Strays}}
		gp_strays_{{.N}} >- self;
{{- end}}
	}
	gp_shared <- false;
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
		if gp_band {
			gp_deaths << [gp_tag, gp_at, gp_marked ? gp_was : gp_at];
		}
		do gp_bury();
	}{{if .Referenced}} else {
		gp_graves[self] <- [{index, {{.N}}}, location];
		gp_ids_{{.N}}[float(index)] <- self;
	}{{end}}
}
