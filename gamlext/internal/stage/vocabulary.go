package stage

import (
	"strings"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
)

// byType turns lists of names, by the type that they give, into a table.
func byType(lists map[string]string) map[string]*syntax.Type {
	table := map[string]*syntax.Type{}
	for typ, names := range lists {
		t := model.Named(typ)
		if outer, inner, generic := strings.Cut(strings.TrimSuffix(typ, ">"), "<"); generic {
			t = model.Named(outer, model.Named(inner))
		}
		for _, name := range strings.Fields(names) {
			table[name] = t
		}
	}
	return table
}

func set(names string) map[string]bool {
	s := map[string]bool{}
	for _, name := range strings.Fields(names) {
		s[name] = true
	}
	return s
}

// functions are the operators whose result depends only on their operands and on
// the agent's stream. They may read where an agent among the operands is.
var functions = byType(map[string]string{
	"float": `/ ^ acos asin atan atan2 cos cos_rad sin sin_rad tan tan_rad tanh exp ln log sqrt hypot fact norm
		distance_to distance_between towards direction_to direction_between angle_between weight_of
		median variance standard_deviation mean_deviation geometric_mean harmonic_mean gini correlation covariance
		skewness kurtosis quantile percentile rms det determinant trace gamma lgamma log_gamma beta normal_area pnorm
		normal_density dnorm normal_inverse exp_density gamma_density lognormal_density weibull_density
		milliseconds_between gauss gauss_rnd truncated_gauss TGauss skew_gauss exp_rnd gamma_rnd gamma_trunc_rnd
		lognormal_rnd lognormal_trunc_rnd weibull_rnd weibull_trunc_rnd`,
	"int": `div mod floor signum poisson binomial as_int months_between years_between degree_of in_degree_of out_degree_of
		weighted_means_DM electre_DM promethee_DM`,
	"bool": `< > <= >= ! not and or xor even is_number is_finite flip overlaps intersects covers crosses touches
		disjoint_from partially_overlaps equals contains_edge contains_vertex`,
	"string": "lower_case upper_case capitalize replace replace_regex char concatenate indented_by string",
	"point":  "point any_location_in any_point_in centroid farthest_point_to",
	"rgb":    "rgb hsb rnd_color blend grayscale with_alpha",
	"date": `date add_days add_hours add_minutes add_months add_seconds add_weeks add_years add_ms plus_days plus_hours
		plus_minutes plus_months plus_seconds plus_weeks plus_years plus_ms minus_days minus_hours minus_minutes
		minus_months minus_seconds minus_weeks minus_years minus_ms`,
	"geometry": `circle square rectangle triangle hexagon ellipse cone arc cross line polyline polygon link curve around
		squircle sphere cube box cylinder envelope buffer enlarged_by reduced_by convex_hull rotated_by scaled_by
		scaled_to translated_by translated_to at_location transformed_by simplification intersection without_holes
		masked_by geometry_collection`,
	"list<point>":    "points_on points_along points_at closest_points_with",
	"list<geometry>": "to_segments to_squares to_rectangles to_triangles triangulate split_geometry",
	"list<string>":   "split_with tokenize regex_matches",
	"image_file":     "image_file",
	// These give something made of their operands.
	"unknown": `ceil rnd_choice between range to transpose inverse append_horizontally append_vertically
		cartesian_product interleave matrix_with neighbors_of successors_of predecessors_of source_of target_of
		in_edges_of out_edges_of edge_between`,
})

var (
	// uniform draws use the generator's numbers one by one. The other draws may keep one in hand.
	uniformDraws = set("rnd flip one_of any shuffle among sample rnd_choice rnd_color any_location_in any_point_in")
	otherDraws   = set(`gauss gauss_rnd truncated_gauss TGauss skew_gauss exp_rnd gamma_rnd gamma_trunc_rnd lognormal_rnd
		lognormal_trunc_rnd weibull_rnd weibull_trunc_rnd poisson binomial`)
	// outside operators are refused even in init.
	outside = set(`command user_input_dialog user_confirm wizard copy_from_clipboard is_reachable play_sound
		delete_file rename_file copy_file new_folder zip unzip girvan_newman_clustering k_spanning_tree_clustering
		label_propagation_clustering`)

	// These look at a container or at agents' identities, and never into an agent.
	tests      = set("= != in contains contains_all contains_any contains_key contains_value empty")
	measures   = set("length index_of last_index_of")
	picks      = set("one_of any first last")
	rearrange  = set("shuffle reverse copy remove_duplicates distinct copy_between sample to_list")
	takes      = set("among first last first_of last_of")
	numeric    = set("abs rnd with_precision *")
	reductions = set("sum mul product min max mean")

	// iterators evaluate their second operand for each element of the first.
	iterators = set(`where select sort sort_by collect accumulate first_with last_with with_max_of with_min_of count
		all_match all_verify one_matches one_verifies none_matches none_verifies sum_of mean_of min_of max_of product_of
		variance_of as_map group_by index_by frequency_of`)
)
