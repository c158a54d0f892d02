// References to agents, and values of no declared type.

// A dead agent has no attributes, so its [tag, place] is kept here.
map<agent, list<point>> gp_graves <- map<agent, list<point>>([]);
bool gp_lenient <- false; // a value that cannot be sent is reported as nil

agent gp_agent(point gp_of) {
{{- range .Species}}
	if int(gp_of.y) = {{.N}} { return gp_fetch_{{.N}}(gp_of.x); }
{{- end}}
	return nil;
}

// GAML cannot build a shape with holes or parts without moving its points.
geometry gp_geometry(list gp_parts) {
	list gp_part <- list(gp_parts[0]);
	if length(gp_parts) > 1 or !empty(list(gp_part[2])) {
		error "a geometry with holes or several parts cannot be sent between LPs; keep it in a global, or in agents that never move";
	}
	list<point> gp_points <- list(gp_part[1]) collect point(each);
	return int(gp_part[0]) = 2 ? polygon(gp_points) : (int(gp_part[0]) = 1 ? polyline(gp_points) : geometry(gp_points[0]));
}

list gp_pack(unknown gp_value) {
{{- range $i, $t := .Dynamic}}
	if gp_value is {{$t.Name}} {
		{{$t.Name}} gp_typed <- gp_value;
		return [{{$i}}, {{$t.Write}}];
	}
{{- end}}
	if !gp_lenient {
		error "a value of type " + actual_type_of(gp_value) + " cannot be sent between LPs; keep it in a global";
	}
	return [];
}

unknown gp_unpack(list gp_packed) {
{{- range $i, $t := .Dynamic}}
	if int(gp_packed[0]) = {{$i}} { return {{$t.Read}}; }
{{- end}}
	return nil;
}
