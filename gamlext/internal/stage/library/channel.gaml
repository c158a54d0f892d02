// A channel carries some or all of the attributes of {{.Species.Name}}.

list gp_rows_{{.N}}(list<{{.Species.Name}}> gp_agents) {
	list gp_out <- [];
	ask gp_agents {
		gp_out << [gp_tag, location{{if .Whole}}, gp_was, int(gp_filed.z), gp_new{{end}}{{range .Writes}}, {{.}}{{end}}];
	}
	return gp_out;
}

// Each row is [id, place, next turn, attributes...].
action gp_take_{{.N}}(list gp_batch) {
	loop gp_item over: gp_batch {
		list gp_row <- list(gp_item);
		ask gp_fetch_{{.Species.N}}(float(gp_row[0])) as: {{.Species.Name}} {
{{- if and .Whole .Species.Travels}}
			location <- point(gp_row[1]);
{{- end}}
{{- range .Reads}}
			{{.}}
{{- end}}
{{- if and .Whole .Species.Travels}}
			do gp_file(int(gp_row[2]));
			do gp_make_key();
{{- end}}
		}
	}
}
