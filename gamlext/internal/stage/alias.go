package stage

import "github.com/gamapar/gamapar/gamlext/internal/syntax"

// GAML assigns a container without copying it, so two agents can share one. An
// agent that changes LP gets a container of its own. That only shows if the
// container is changed in place, so that combination is refused.

// A flow is an assignment that makes two holders share a container.
type flow struct {
	from, to holder
	at       syntax.Span
	// broadcast says that many agents may get the same local variable.
	broadcast bool
}

// A mutation changes a holder's container in place.
type mutation struct {
	holder holder
	at     syntax.Span
	nested bool // the container is inside another
}

func (w *walker) checkAliases() {
	for _, m := range w.mutated {
		owner, stored := m.holder.(store)
		if stored && owner.global && m.nested {
			w.report(m.at, sharedContainer, "it is inside the global "+owner.name+", of which only the outer level is copied for each turn")
		}
		// Assigning a shape copies it, but reading one does not.
		if owner.name != "shape" {
			w.follow(m.holder, false, func(f flow, other holder) {
				if _, shared := other.(store); shared || stored && f.broadcast {
					w.report(f.at, sharedContainer, excerpt(f.at)+" is not copied, and "+excerpt(m.at)+" changes it")
				}
			})
		}
		if stored {
			w.follow(m.holder, true, func(f flow, other holder) {
				if to, shared := other.(store); shared && to.name != "shape" {
					w.report(f.at, sharedContainer, excerpt(f.at)+" is not copied, and "+excerpt(m.at)+" changes it")
				}
			})
		}
	}
}

// follow visits the flows that lead to a holder, or with forward, from it.
func (w *walker) follow(start holder, forward bool, visit func(f flow, other holder)) {
	reached := map[holder]bool{start: true}
	for queue := []holder{start}; len(queue) > 0; queue = queue[1:] {
		for _, f := range w.flows {
			near, far := f.to, f.from
			if forward {
				near, far = far, near
			}
			if near != queue[0] {
				continue
			}
			visit(f, far)
			if _, stored := far.(store); !reached[far] && !stored {
				reached[far] = true
				queue = append(queue, far)
			}
		}
	}
}
