// Package gaml holds the GAML models that are built into gamapar.
package gaml

import "embed"

// Files has a folder for each model, with NAME.gaml and its scenario NAME.toml.
//
//go:embed blueberry
var Files embed.FS
