// What a checkpoint needs beside gp_collect.

unknown gp_list_graves {
	write to_gaml(gp_graves.values);
}

// gp_vacate lets go of the agents that init made. Those that stay on every LP only get
// their attributes from the checkpoint.
action gp_vacate(bool gp_first) {
	gp_lead <- gp_first;
	gp_importing <- true;
{{- range .Species}}{{if .Travels}}
	ask list({{.Name}}) where (each.gp_tile >= 0) {
		do gp_release();
	}
{{- end}}{{end}}
	gp_importing <- false;
	write "[]";
}
