package native_test

import (
	"context"
	"fmt"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/native"
)

type person struct {
	Knows bool `attr:"knows"`
}

// rumour has people in a line. Whoever knows tells their neighbours.
func rumour() *native.Model {
	m := &native.Model{World: lp.World{Width: 100, Height: 1}, Outputs: []string{"knowing"}}
	people := native.NewSpecies[person](m, lp.Species{Name: "person", AOI: 1})
	m.Init = func(s *native.Step) {
		for i := range 100 {
			people.Create(s, lp.Point{X: float64(i) + 0.5}, person{Knows: i == 50})
		}
	}
	var knowing float64
	m.Cycle = func(w *native.World) {
		people.Ask(w, func(s *native.Step, a *native.Agent[person]) {
			if a.Read().Knows {
				for _, neighbour := range people.Near(s, 1) {
					neighbour.Write(s).Knows = true
				}
			}
		})
		knowing = people.Reduce(w, lp.Sum, func(a *native.Agent[person]) float64 { return lp.Bool(a.Read().Knows).Number() })
		if knowing == 100 {
			w.Stop()
		}
	}
	m.Row = func() []lp.Value { return []lp.Value{lp.Float(knowing)} }
	return m
}

func Example() {
	const seed = 1
	var digests []string
	for _, lps := range [][]lp.LP{
		{native.New(rumour(), seed)},
		{native.New(rumour(), seed), native.New(rumour(), seed), native.New(rumour(), seed)},
	} {
		result, err := coordinator.Run(context.Background(), lps, coordinator.Options{Seed: seed, Cycles: 1000})
		if err != nil {
			panic(err)
		}
		digests = append(digests, result.Digest())
		fmt.Println("LPs:", len(lps), "knowing:", result.Series[len(result.Series)-1][0])
	}
	fmt.Println("same result:", digests[0] == digests[1])
	// Output:
	// LPs: 1 knowing: 100
	// LPs: 3 knowing: 100
	// same result: true
}
