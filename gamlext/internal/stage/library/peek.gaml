// A sample of the agents, for watching a run: by species, [count, places, a list of texts for each name].
action gp_peek(list gp_tiles, int gp_most, list gp_names) {
	list gp_out <- [];
{{- range .Species}}
	gp_out << gp_glance(list<agent>(gp_on_tiles_{{.N}}(list<int>(gp_tiles))), gp_most, list<string>(gp_names[{{.N}}]));
{{- end}}
	write to_gaml(gp_out);
}

list gp_glance(list<agent> gp_all, int gp_most, list<string> gp_names) {
	int gp_stride <- 1 + length(gp_all) div gp_most;
	list<agent> gp_some <- gp_all;
	if gp_stride > 1 {
		gp_some <- range((length(gp_all) - 1) div gp_stride) collect (gp_e: gp_all[gp_e * gp_stride]);
	}
	list gp_out <- [length(gp_all), gp_some collect (gp_e: gp_e.location)];
	loop gp_name over: gp_names {
		list gp_column <- gp_some collect (gp_e: gp_e get gp_name);
		if first(gp_column) is rgb {
			gp_column <- list<rgb>(gp_column) collect (gp_e: gp_e = nil ? "" : "rgb(" + gp_e.red + "," + gp_e.green + "," + gp_e.blue + ")");
		}
		gp_out << list<string>(gp_column collect (gp_e: gp_e = nil ? "" : string(gp_e)));
	}
	return gp_out;
}
