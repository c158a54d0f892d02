{{- /* The model as GAMA runs it alone: the baseline of every comparison. */ -}}
model {{.Name}}

global{{.Facets}} {
	{{.Seeding}}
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

	unknown gp_report {
		write {{.Mark}} + to_json(["cycles"::cycle, "monitors"::map([{{join .Outputs}}])]);
	}
}
{{range .Species}}
{{.}}
{{end}}
experiment gamapar {
	string model_path <- {{.Dir}};

	reflex gp_watch when: simulation.gp_stopped or simulation.cycle >= {{.Cycles}} {
		ask simulation { do gp_report(); }
	}
}
