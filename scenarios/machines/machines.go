// Package machines holds the examples of state-machine models, beside xmodel.xsd, their schema.
package machines

import _ "embed" // for the examples

// Quadrants is the built-in scenario of that name.
//
//go:embed quadrants.xml
var Quadrants string
