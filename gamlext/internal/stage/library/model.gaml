{{- /* The staged model. The files in this folder are Go templates of GAML.

GAML does not put `each` back after an inner iterator. So code that can run inside
another iterator, the model's included, gives its element a name of its own.

An action with no parameters is declared as `unknown name {`, which is the one form
that both GAMA 2025 and GAMA 2026 read. */ -}}
model {{.Name}}

global{{if .Torus}} torus: true{{end}} {
	{{.Seeding}}
{{range .Members}}{{.}}{{end}}
{{label}}
{{template "java.gaml" .}}
{{template "keys.gaml" .}}
{{template "births.gaml" .}}
{{template "common.gaml" .}}
{{template "world.gaml" .}}
{{template "grants.gaml" .}}
{{template "handover.gaml" .}}
{{template "checkpoint.gaml" .}}
{{template "peek.gaml" .}}
{{template "survey.gaml" .}}
{{template "mail.gaml" .}}
{{template "reach.gaml" .}}
{{template "values.gaml" .}}
{{range .Species}}{{template "population.gaml" .}}{{end}}
{{range .Channels}}{{template "channel.gaml" .}}{{end}}
{{range .Phases}}{{template "turn.gaml" .}}{{end}}
{{range .Queries}}{{template "query.gaml" .}}{{end}}
}
{{range .Species}}
{{.Header}} schedules: [] {
{{range .Members}}{{.}}{{end}}
{{label}}
{{template "agent.gaml" .}}
}
{{end}}
experiment gamapar {
	string model_path <- {{.Dir}};
}
