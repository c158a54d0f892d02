{{- /* The staged model. The files in this folder are Go templates of GAML. */ -}}
model {{.Name}}

global{{if .Torus}} torus: true{{end}} {
{{range .Members}}{{.}}{{end}}
{{label}}
{{template "keys.gaml" .}}
{{template "world.gaml" .}}
{{template "grants.gaml" .}}
{{template "reach.gaml" .}}
{{template "values.gaml" .}}
{{range .Species}}{{template "population.gaml" .}}{{end}}
{{range .Channels}}{{template "channel.gaml" .}}{{end}}
{{range .Phases}}{{template "turn.gaml" .}}{{end}}
{{range .Queries}}{{template "query.gaml" .}}{{end}}
}
{{range .Species}}
{{.Header}} {
{{range .Members}}{{.}}{{end}}
{{label}}
{{template "agent.gaml" .}}
}
{{end}}
experiment gamapar {
	// For the draws that GAMA makes while it loads the model, such as a grid's.
	float seed <- {{.LoadSeed}};
	string rng <- "java";
	string model_path <- {{.Dir}};
}
