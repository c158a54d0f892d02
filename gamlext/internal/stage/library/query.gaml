// A query that gives the same answer whatever else the LP holds. GAMA draws to
// shuffle its candidates, so the agent's stream is put back afterwards.
{{if .Remembered}}
map<point, list<{{.Type}}>> gp_memo_{{.N}} <- map([]);
{{else if eq .Answer .N}}
point gp_asked_at_{{.N}} <- nil;
list<{{.Type}}> gp_answer_{{.N}} <- [];
{{end}}
list<{{.Type}}> gp_query_{{.N}}(agent gp_source, {{if .Radius}}float{{else}}geometry{{end}} gp_operand{{if .Among}}, list<{{.Type}}> gp_among{{end}}) {
	list<{{.Type}}> gp_found;
{{- if .Rewinds}}
	float gp_stream <- seed;
	int gp_used <- rng_usage;
{{- end}}
	ask gp_source {
		gp_found <- {{.Search}};
	}
	if !gp_live {
		return gp_found;
	}
{{- if .Twins}}
	// On a torus GAMA sees only one of the agents that have the same shape in the same place.
	if gp_operand != nil {
		list<point> gp_places <- (gp_found collect (gp_e: gp_e.location)) + [{{if .Radius}}gp_source{{else}}gp_operand{{end}}.location];
		list<{{.Type}}> gp_twins <- {{.Twins}} where (gp_e: !dead(gp_e) and gp_e.location in gp_places);
		loop gp_twin over: remove_duplicates(gp_twins - gp_found) {
			list<{{.Type}}> gp_one <- [gp_twin];
			ask gp_source {
				gp_found <- gp_found + ({{.SearchOne}});
			}
		}
	}
{{- end}}
{{- if .Rewinds}}
	seed <- gp_stream;
	rng_usage <- gp_used;
{{- end}}
{{- if .Radius}}
	point gp_centre <- gp_source.location;
	float gp_radius <- gp_operand + {{.Extents}};
{{- else}}
	if gp_operand = nil {
		return gp_found;
	}
{{- if .Strays}}
	list<unknown> gp_operands <- [gp_operand]; // an agent does not find itself
{{- end}}
	// Tiles are square, so a box is within reach if its half-sides are.
	float gp_radius <- gp_operand.width > gp_operand.height ? gp_operand.width / 2 : gp_operand.height / 2;
	point gp_centre <- gp_radius > 0 ? envelope(gp_operand).location : gp_operand.location;
	gp_radius <- gp_radius + {{.Extents}};
{{- end}}
	if gp_radius > gp_aoi or !({{.Distance}} <= gp_speed) {
		do gp_look(gp_centre, gp_radius);
	}
{{- range .Strays}}
	if !empty({{.}}) {
		list<{{$.Type}}> gp_strays <- {{.}} where (gp_e: !dead(gp_e){{if $.Among}} and gp_e in gp_among{{end}});
		gp_found <- (gp_found - gp_strays) + (gp_strays where (gp_e: {{$.Test}}{{if not $.Radius}} and !(gp_e in gp_operands){{end}}));
	}
{{- end}}
{{- if .StandIns}}
	gp_found <- gp_found where (gp_e: gp_e.gp_at.x != #max_float);
{{- end}}
{{- if .Sorts}}
	{{if not .Mixed}}if length(gp_found) > 5 and !gp_java {
		// GAMA's sort reads its key twice for each comparison.
		gp_found <- ((gp_found collect (gp_e: gp_e.gp_id)) sort_by (gp_e: gp_e)) collect (gp_e: gp_ids_{{.Species}}[gp_e]);
	} else {{end}}if length(gp_found) > 1 {
		gp_found <- gp_found{{if .Mixed}} sort_by (gp_e: gp_e.gp_tag.y){{end}} sort_by (gp_e: gp_e.gp_id);
	}
{{- end}}
{{- if ge .Answer 0}}
	gp_asked_at_{{.Answer}} <- gp_source.location;
	gp_answer_{{.Answer}} <- gp_found;
{{- end}}
{{- if .Remembered}}
	if gp_acting and !gp_java{{range .Newborn}} and empty(gp_newborn_{{.}}){{end}} {
		if length(gp_memo_{{.N}}) > 200000 {
			gp_memo_{{.N}} <- map([]);
		}
		gp_memo_{{.N}}[gp_centre] <- gp_found;
	}
{{- end}}
	return gp_found;
}
{{if .Closest}}
list<{{.Type}}> gp_near_{{.N}}(agent gp_source) {
{{- if .Measure}}
	return list({{.Type}}) - gp_source;
{{- else}}
	return gp_query_{{.N}}(gp_source, max(0.0, gp_aoi - ({{.Extents}})));
{{- end}}
}

// gp_closest passes an answer on if no closer agent can lie beyond the AOI.
agent gp_closest_{{.N}}(agent gp_source, agent gp_nearest) {
	if gp_nearest != nil {
		do gp_look(gp_source.location, (gp_source distance_to gp_nearest) + {{.Extents}});
	}{{if not .Measure}} else {{with .Unbounded}}if gp_aoi < {{.}} {{end}}{
		do gp_within("aoi", gp_aoi, #infinity);
	}{{end}}
	return gp_nearest;
}
{{end}}
