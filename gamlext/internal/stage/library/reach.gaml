// The checks that an agent stays within what its species declared.

agent gp_actor;
point gp_parent <- {0, 0}; // its tag, if it may give birth or has died
point gp_from <- {0, 0}; // where its step began
float gp_speed <- 0.0;
float gp_aoi <- 0.0;
float gp_reach <- 0.0;
list gp_fault <- [];

float gp_gap(point gp_a, point gp_b) {
	float gp_dx <- abs(gp_a.x - gp_b.x);
	float gp_dy <- abs(gp_a.y - gp_b.y);
{{- if .Torus}}
	gp_dx <- min(gp_dx, abs(shape.width - gp_dx));
	gp_dy <- min(gp_dy, abs(shape.height - gp_dy));
{{- end}}
	return sqrt(gp_dx * gp_dx + gp_dy * gp_dy);
}

// gp_extreme is closest_to or farthest_to over a list, with no use of GAMA's index.
agent gp_extreme(list<agent> gp_among, unknown gp_value, bool gp_closest) {
	if gp_value = nil {
		return nil;
	}
	list<agent> gp_others <- shuffle(gp_among where (gp_e: gp_e != nil and !dead(gp_e)));
	if {{.IsAgent}} {
		gp_others <- gp_others - [agent(gp_value)];
	}
	geometry gp_centre <- gp_value;
	return empty(gp_others) ? nil : gp_others with_min_of (gp_e: (gp_closest ? 1 : -1) * (gp_centre distance_to gp_e));
}

point gp_who {
	return gp_actor = nil or dead(gp_actor) ? gp_parent : point(gp_actor get "gp_tag");
}
{{if .Measure}}
map<string, float> gp_needs <- map<string, float>([]);

action gp_within(string gp_limit, float gp_declared, float gp_needed) {
	string gp_name <- gp_limit + " " + int(gp_who().y);
	if !(gp_needs contains_key gp_name) or gp_needed > gp_needs[gp_name] {
		gp_needs[gp_name] <- gp_needed;
	}
	if gp_limit = "aoi" {
		gp_reach <- gp_needs[gp_name]; // so that only a greater need comes this slow way
	}
}
{{else}}
action gp_within(string gp_limit, float gp_declared, float gp_needed) {
	if !is_number(gp_needed) or gp_needed > gp_declared * {{.Slack}} {
		gp_fault <- [gp_limit, string(gp_declared), string(gp_needed)];
		error "beyond the declared " + gp_limit;
	}
}
{{end}}
// gp_look requires a circle to be within the acting agent's reach.
action gp_look(point gp_centre, float gp_radius) {
	if gp_acting {
		float gp_needed <- gp_radius + max(0.0, gp_gap(gp_centre, gp_from) - gp_speed);
{{- if .Measure}}
		do gp_within("radius", 0.0, gp_radius);
{{- else}}
		if gp_needed > gp_aoi * {{.Slack}} and !dead(gp_actor) {
			// If it has also moved too far, that is the first cause.
			do gp_within("speed", gp_speed, gp_gap(gp_actor.location, gp_from));
		}
{{- end}}
		do gp_within("aoi", gp_aoi, gp_needed);
	}
}

// gp_sees requires the same of every agent in a value.
bool gp_sees(unknown gp_value) {
	if !gp_acting or gp_value = nil {
		return true;
	}
	if {{.IsAgent}} {
		agent gp_other <- agent(gp_value);
		point gp_place <- dead(gp_other) ? gp_graves[gp_other][1] : point(gp_other get "gp_at");
		if gp_place != nil and gp_place.x = #max_float {
			do gp_within("aoi", gp_aoi, #infinity);
		} else if gp_place != nil {
			do gp_look(gp_place, 0.0);
		}
	} else if gp_value is map {
		return gp_sees(map(gp_value).keys) and gp_sees(map(gp_value).values);
	} else if gp_value is container {
		return list(gp_value) all_match (gp_e: gp_sees(gp_e));
	}
	return true;
}
