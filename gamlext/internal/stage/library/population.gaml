// The agents of {{.Name}} that this LP holds.

map<float, {{.Name}}> gp_ids_{{.N}} <- map<float, {{.Name}}>([]);
// By tile: those that step in its next turn, in the order of their ids; and those that
// have come since its last turn began, in any order.
list<list<{{.Name}}>> gp_on_{{.N}} <- [];
list<list<{{.Name}}>> gp_arrived_{{.N}} <- [];
list<{{.Name}}> gp_changed_{{.N}} <- [];
list<{{.Name}}> gp_entering_{{.N}} <- [];
list<{{.Name}}> gp_newborn_{{.N}} <- [];
{{- if .Strays}}
list<{{.Name}}> gp_strays_{{.N}} <- []; // outside the world
{{- end}}
float gp_extent_{{.N}} <- {{.Extent}}; // from an agent's location to the edge of its shape

unknown gp_name_{{.N}} {
	ask list({{.Name}}) {
		gp_id <- float(index);
		gp_tag <- {index, {{.N}}};
		gp_ids_{{.N}}[gp_id] <- self;
	}
}

// gp_sample gives the records of up to 1,000 agents, evenly spaced.
list gp_sample_{{.N}} {
	list<{{.Name}}> gp_all <- list({{.Name}});
	int gp_stride <- 1 + length(gp_all) div 1000;
	return empty(gp_all) ? [] : gp_rows_{{.N}}(range((length(gp_all) - 1) div gp_stride) collect gp_all[each * gp_stride]);
}

// Every LP has run all of init. It now keeps its own part.
unknown gp_adopt_{{.N}} {
	gp_on_{{.N}} <- range(gp_cols * gp_lines - 1) collect list<{{.Name}}>([]);
	gp_arrived_{{.N}} <- range(gp_cols * gp_lines - 1) collect list<{{.Name}}>([]);
{{- if .Measured}}
	ask list({{.Name}}) {
		gp_extent_{{.N}} <- max(gp_extent_{{.N}}, 1.000001 * gp_size());
	}
{{- end}}
{{- if .Lists}}
	// What a search gave is a linked set in the guise of a list, which is slow to go through.
	ask list({{.Name}}) {
{{- range .Lists}}
		{{.}} <- copy({{.}});
{{- end}}
	}
{{- end}}
{{- range .Spans}}
	ask list({{$.Name}}) {
		point gp_centre <- location;
		gp_span_{{.}} <- empty({{.}}) ? 0.0 : {{.}} max_of (gp_e: gp_e = nil or dead(gp_e) ? #infinity : norm(gp_e.location - gp_centre));
{{- if $.Torus}}
		if gp_span_{{.}} > min(world.shape.width, world.shape.height) / 2 and gp_span_{{.}} < #infinity {
			gp_span_{{.}} <- {{.}} max_of (gp_e: world.gp_gap(gp_e.location, gp_centre)); // across the seam
		}
{{- end}}
	}
{{- end}}
{{- if .Replicated}}
	ask list({{.Name}}) {
		gp_at <- nil;
	}
{{- else}}
	do gp_keep_{{.N}}(list({{.Name}}));
{{- end}}
}

action gp_keep_{{.N}}(list<{{.Name}}> gp_agents) {
	ask gp_agents {
		do gp_file(gp_next);
		if {{if .Private}}!gp_shared{{else}}gp_company > 0{{end}} {
			do gp_make_key();
		}{{if .Travels}} else {
			do gp_release();
		}{{end}}
	}
}

list<{{.Name}}> gp_on_tiles_{{.N}}(list<int> gp_tiles) {
{{- if .Replicated}}
	return 0 in gp_tiles ? list({{.Name}}) : list<{{.Name}}>([]);
{{- else}}
	return (gp_tiles accumulate (gp_e: gp_on_{{.N}}[gp_e]){{if .Travels}}) + (gp_tiles accumulate (gp_e: gp_arrived_{{.N}}[gp_e]){{end}});
{{- end}}
}

// gp_fetch gives the agent with an id, or a stand-in that its record will fill. It is
// not declared with its species, whose name may also be that of a statement.
agent gp_fetch_{{.N}}(float gp_of) {
{{- if .Travels}}
	if !(gp_ids_{{.N}} contains_key gp_of) {
		create {{.Name}} with: (location: {0, 0}) {
			gp_id <- gp_of;
			gp_tag <- {gp_of, {{.N}}};
			gp_at <- {#max_float, 0};
			gp_ids_{{.N}}[gp_of] <- self;
		}
	}
{{- end}}
	return gp_ids_{{.N}}[gp_of];
}
{{if .Travels}}
// Each row is [id, whether it died, place].
action gp_remove_{{.N}}(list gp_batch) {
	loop gp_item over: gp_batch {
		list gp_row <- list(gp_item);
		if {{if .Referenced}}bool(gp_row[1]) or {{end}}(gp_ids_{{.N}} contains_key float(gp_row[0])) {
			ask gp_fetch_{{.N}}(float(gp_row[0])) as: {{.Name}} {
				if bool(gp_row[1]) {
					gp_at <- point(gp_row[2]);
					do gp_bury();
					do die();
				}
				do gp_release();
			}
		}
	}
}
{{end}}
unknown gp_unmark_{{.N}} {
	gp_importing <- true;
	ask gp_changed_{{.N}} {
		gp_marked <- false;
		gp_new <- false;
{{- if and .Private .Travels}}
		if gp_shared {
			do gp_release();
		}
{{- end}}
	}
	gp_importing <- false;
	gp_changed_{{.N}} <- [];
{{- if .Brief}}
	ask gp_entering_{{.N}} {
		gp_entering <- false;
	}
	gp_entering_{{.N}} <- [];
{{- end}}
}
{{if .Born}}
point gp_birth_{{.N}}({{.Name}} gp_child) {
	float gp_of <- gp_child_id();
	if gp_ids_{{.N}} contains_key gp_of {
		error "two agents of species {{.Name}} drew the same id; run with another seed";
	}
	gp_ids_{{.N}}[gp_of] <- gp_child;
	gp_newborn_{{.N}} << gp_child;
	gp_born <- gp_born + 1;
{{- if .Named}}
	gp_child.name <- "{{.Name}}" + gp_of;
{{- end}}
{{- range .Memos}}
	gp_memo_{{.}} <- map([]);
{{- end}}
	return {gp_of, {{.N}}};
}

// A newborn is judged on where it is once its parent's step is over. Until then
// gp_at is where that step began.
unknown gp_settle_{{.N}} {
	ask gp_newborn_{{.N}} {
		gp_new <- true;
		do gp_make_key();
		do gp_displace();
		gp_new <- gp_marked;
	}
	gp_newborn_{{.N}} <- [];
}
{{end}}
