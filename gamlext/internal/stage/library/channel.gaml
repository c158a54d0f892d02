// A channel carries some or all of the attributes of {{.Species.Name}}.

list gp_rows_{{.N}}(list<{{.Species.Name}}> gp_agents) {
	list gp_out <- [];
	ask gp_agents {
		{{if and .Placed (not .Whole)}}if !gp_entering { {{end -}}
		gp_out << [gp_tag, location{{if .Placed}}, gp_was, gp_next, gp_new{{end}}{{range .Writes}}, {{.}}{{end}}];
		{{- if and .Placed (not .Whole)}} }{{end}}
	}
	return gp_out;
}

// Each row is [id, place, next turn, attributes...].
action gp_take_{{.N}}(list gp_batch) {
	loop gp_row over: list<list>(gp_batch) {
{{- if .Whole}}
		ask gp_fetch_{{.Species.N}}(float(gp_row[0])) as: {{.Species.Name}} {
{{- else}}
		ask gp_ids_{{.Species.N}}[float(gp_row[0])] {
{{- end}}
{{- if and .Placed .Species.Travels}}
			location <- point(gp_row[1]);
{{- end}}
{{- range .Reads}}
			{{.}}
{{- end}}
{{- if and .Placed .Species.Travels}}
			do gp_file(int(gp_row[2]));
{{- end}}
{{- if and .Whole .Species.Travels}}
			do gp_make_key();
{{- end}}
		}
	}
}
