// What the library and gamapar's Java tell each other. Where a server has that Java, it runs
// these same actions, only faster.

bool gp_java <- false; // it sets this
// The species of which LPs hold different agents, and those that queries search on a plane.
list<string> gp_travellers <- list<string>([{{range .Species}}{{if .Travels}}"{{.Name}}", {{end}}{{end}}""]);
list<string> gp_searched <- list<string>([{{range .Species}}{{if .Strays}}"{{.Name}}", {{end}}{{end}}""]);
