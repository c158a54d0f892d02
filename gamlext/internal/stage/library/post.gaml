{{- /* What stands in for the model's `do post`. An int travels bare, which spares two action calls. */ -}}
if true {
	agent gp_recipient <- {{.Recipient}};
	{{if .Whole}}int{{else}}unknown{{end}} gp_contents <- {{.Contents}};
	int gp_delay <- {{.Delay}};
	if gp_delay < gp_lookahead {
		gp_fault <- ["lookahead", string(gp_lookahead), string(gp_delay)];
		error "sooner than the declared lookahead";
	}
	if gp_recipient != nil and !dead(gp_recipient) {
		gp_outbox << [point(gp_recipient get "gp_tag"), gp_sender, gp_turn, gp_cycle, gp_delay,
			{{if .Whole}}gp_contents{{else}}gp_contents = nil ? nil : world.gp_pack(gp_contents){{end}}];
	}
}
