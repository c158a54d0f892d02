package gamlext

import (
	"fmt"
	"strings"
)

// CheckTypes compares the types that staging read from the source with GAMA's own,
// which typeOf gives for an attribute of a species of the staged model. The values
// that cross a boundary are converted to those types, so a misreading would change them.
func (s *Staged) CheckTypes(typeOf func(species, attribute string) string) error {
	for _, a := range s.program.Attributes {
		theirs := strings.ReplaceAll(typeOf(a.Species, a.Name), " ", "")
		if !sameType(a.Type, theirs) {
			return &RefusalError{[]Problem{{
				File: a.At.Source.Path, Line: a.At.Line(), Reason: "GAMA reads a type differently",
				Detail: fmt.Sprintf("%s is %s to gamapar and %q to GAMA", a.Name, a.Type, theirs),
				Remedy: "Write its type in full, as in list<float>.",
			}}}
		}
	}
	return nil
}

// sameType allows GAMA to know more: what a container with no stated type holds.
func sameType(ours, theirs string) bool {
	names := func(t string) []string {
		return strings.FieldsFunc(t, func(r rune) bool { return strings.ContainsRune("<,>", r) })
	}
	rest := names(theirs)
	for i, name := range names(ours) {
		for i > 0 && len(rest) > 0 && rest[0] != name && name != "unknown" {
			rest = rest[1:]
		}
		if name != "unknown" && (len(rest) == 0 || rest[0] != name) {
			return false
		}
		rest = rest[min(1, len(rest)):]
	}
	return true
}
