// A change of partition.

action gp_own(list gp_tiles, list gp_patches) {
	gp_owns <- list<bool>(gp_tiles);
	gp_own_tiles <- range(length(gp_owns) - 1) where (gp_owns[each]);
	gp_holding <- list<int>(gp_patches);
}

// gp_hand_over writes every grave, and the agents of the released tiles: even those that
// never change, which every GAMA has but a native LP does not. It then files the agents of
// the unsettled tiles again, and drops the ones that it no longer holds.
action gp_hand_over(list gp_changes, list gp_tiles, list gp_patches, list gp_released, list gp_unsettled) {
	gp_busy <- true;
	do gp_import(gp_changes);
	list gp_out <- [];
{{- range .Species}}{{if not .Replicated}}
	gp_out <<+ gp_rows_{{.N}}(gp_on_tiles_{{.N}}(list<int>(gp_released)));
{{- end}}{{end}}
	do gp_own(gp_tiles, gp_patches);
	gp_importing <- true;
{{- range .Species}}{{if not .Replicated}}
	do gp_keep_{{.N}}(gp_on_tiles_{{.N}}(list<int>(gp_unsettled)));
{{- end}}{{end}}
	gp_importing <- false;
	gp_busy <- false;
	write to_gaml([gp_out, gp_graves.values]);
}
