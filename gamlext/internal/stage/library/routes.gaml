// What Routes.java needs in order to take the place of goto.

bool gp_routed <- false; // it has done so
unknown gp_routes;
list<string> gp_frozen <- [{{range .Species}}{{if not (or .Travels .Replicated)}}"{{.Name}}", {{end}}{{end}}""]; // their agents keep their places
