		// After a step that may have moved the agent. Most stay on their tile, and most of
		// the others go to one that no other LP sees.
		point gp_to <- location;
		if !(gp_low < gp_to and gp_to < gp_high and {{.Moved}} <= {{.Limit}})
{{- if not .Species.Private}}
			or gp_band and gp_company != {{patch .Species "floor(gp_to.x * gp_halves.x)" "floor(gp_to.y * gp_halves.y)"}}
{{- end}} {
			if {{.Moved}} <= {{.Limit}} and !gp_band and gp_lows[0] < gp_to and gp_to < last(gp_highs){{if .Species.Strays}} and gp_low < gp_high{{end}} {
				gp_batch >- self;
				gp_tile <- floor(gp_to.x * gp_scale.x) + gp_cols * floor(gp_to.y * gp_scale.y);
				gp_arrived_{{.Species.N}}[gp_tile] << self;
				gp_next <- gp_this + 1;
{{- if .Species.Watched}}
				gp_at <- gp_to;
{{- end}}
			} else {
				if !({{.Moved}} <= {{.Limit}}) {
					ask world { do gp_within("speed", gp_speed, gp_gap(gp_to, gp_from)); }
				}
				gp_at <- gp_from;
				do gp_file(gp_this + 1);
			}
		}{{if .Species.Watched}} else {
			gp_at <- gp_to;
		}{{end}}
