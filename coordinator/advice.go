package coordinator

import "github.com/gamapar/gamapar/lp"

// advice is the part of a turn that its msgpack form lacks. Cores send it beside the turns.
type advice struct {
	Private bool
	Conduct lp.Conduct
}

func appendAdvice(all []advice, turns []lp.Turn) []advice {
	for _, t := range turns {
		all = append(all, advice{t.Private, t.Conduct})
	}
	return all
}

// advise puts advice back into turns, and returns the rest of it.
func advise(turns []lp.Turn, all []advice) []advice {
	n := min(len(turns), len(all))
	for i, a := range all[:n] {
		turns[i].Private, turns[i].Conduct = a.Private, a.Conduct
	}
	return all[n:]
}
