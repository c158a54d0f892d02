// Where the agents that step are: [species, a place on each crowded tile, the places of all others].
action gp_survey(list gp_tiles, int gp_few) {
	list gp_out <- [];
	list<int> gp_some <- list<int>(gp_tiles);
{{- range .Species}}{{if and .Acts (not .Replicated)}}
	list<list<{{.Name}}>> gp_full_{{.N}} <- (gp_some where (gp_e: !empty(gp_on_{{.N}}[gp_e]) or !empty(gp_arrived_{{.N}}[gp_e])))
		collect (gp_e: gp_on_{{.N}}[gp_e] + gp_arrived_{{.N}}[gp_e]);
	gp_out << [{{.N}}, (gp_full_{{.N}} where (gp_e: length(gp_e) > gp_few)) collect (gp_e: first(gp_e).location),
		((gp_full_{{.N}} where (gp_e: length(gp_e) <= gp_few)) accumulate (gp_e: gp_e)) collect (gp_e: agent(gp_e).location)];
{{- end}}{{end}}
	write to_gaml(gp_out);
}
