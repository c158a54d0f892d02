{{- /* The model as GAMA runs it alone: the baseline of every comparison. */ -}}
model {{.Name}}

global{{.Facets}} {
	bool gp_stopped <- false;
{{range .Members}}
{{.}}
{{end}}
	init {
		rng <- "java";
		seed <- {{.InitSeed}};
{{- range .Inits}}
		{{.}}
{{- end}}
		rng <- "mersenne";
	}

	map gp_monitors {
		return map([{{join .Outputs}}]);
	}
}
{{range .Species}}
{{.}}
{{end}}
experiment gamapar {
	float seed <- {{.LoadSeed}};
	string rng <- "java";
	string model_path <- {{.Dir}};
}
