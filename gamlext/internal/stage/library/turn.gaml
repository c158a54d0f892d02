// A turn of {{.Species.Name}}, on tiles that cannot affect each other.

list<{{.Species.Name}}> gp_stepped_{{.N}} <- [];

action gp_turn_{{.N}}(list<int> gp_tiles, int gp_this, float gp_turn_key, list gp_locals) {
{{- range .Locals}}
	{{.}}
{{- end}}
	gp_speed <- {{.Speed}};
	gp_aoi <- {{.AOI}};
	gp_reach <- gp_speed + gp_aoi;
	list<{{.Species.Name}}> gp_batch <- gp_tiles accumulate (gp_on_{{.Species.N}}[each]{{if .Species.Travels}} sort_by each.gp_id{{end}});
	gp_stepped <- gp_stepped + length(gp_batch);
{{- if .Exported}}
	if gp_band {
{{- if .Species.Mobile}}
		ask gp_batch where each.gp_shared {
			do gp_mark();
		}
{{- else}}
		gp_stepped_{{.N}} <<+ gp_batch where each.gp_shared;
{{- end}}
	}
{{- end}}
	ask gp_batch {
		{{if .Species.Travels}}if gp_next > gp_this {
			gp_stepped <- gp_stepped - 1;
		} else{{else}}if true{{end}} {
{{- if .Creates}}
			if gp_births > 0 {
				ask world { do gp_settle(); }
			}
{{- end}}
			gp_who <- gp_tag;
{{- if .Looks}}
			gp_from <- gp_at;
{{- end}}
{{- if .Draws}}
			{{.Seed}} <- gp_key * gp_turn_key;
{{- end}}
{{- range .Body}}
			{{.}}
{{- end}}
			{{label}}
{{- if .Reshapes}}
			do gp_measure();
{{- end}}
{{- if .Moves}}
			if {{.Moved}} <= {{.Limit}}
				and floor(location.x * {{.ScaleX}}) + 1000 * floor(location.y * {{.ScaleY}}) = gp_code {
				gp_at <- location;
			} else {
				if !({{.Moved}} <= {{.Limit}}) {
					float gp_far <- world.gp_gap(location, gp_at);
					ask world { do gp_within("speed", gp_speed, gp_far); }
				}
				gp_next <- gp_this + 1;
				do gp_file();
			}
{{- end}}
		}
	}
{{- if .Creates}}
	do gp_settle();
{{- end}}
}
