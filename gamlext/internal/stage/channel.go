package stage

import (
	"fmt"
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/wire"
)

// changing returns the attributes of a mobile species that a step may change, and at least
// one if it has any. A shape moves with its agent.
func (g *generator) changing(s *model.Species) (names []string) {
	for _, f := range g.records[s] {
		if f.name == "shape" || g.has(written, s, f.name) {
			names = append(names, f.name)
		}
	}
	if names == nil && len(g.records[s]) > 0 {
		return []string{g.records[s][0].name}
	}
	return names
}

type channelView struct {
	N              int
	Species        *speciesView
	Whole, Placed  bool
	Source, Agents string
	Writes, Reads  []string
}

// addChannel adds a channel for the named attributes, or with nil for all, of the agents in a list.
func (g *generator) addChannel(s *model.Species, names []string, source string) {
	v := channelView{N: len(g.view.Channels), Species: g.view.Species[s.Number], Whole: names == nil, Source: source, Agents: source}
	if v.Placed = v.Whole || v.Species.Mobile; !v.Placed {
		v.Agents = fmt.Sprintf("list<%s>(remove_duplicates(%s) where (!dead(each) and species_of(each) = %[1]s))", s.Name, source)
	}
	channel := Channel{Species: s.Number, Placed: v.Placed}
	for i, f := range g.records[s] {
		if !v.Whole && !slices.Contains(names, f.name) {
			continue
		}
		if !v.Whole {
			channel.Fields = append(channel.Fields, i)
		}
		const firstAttribute = 3 // after the id, the place and the next turn
		read := wire.Apply(f.codec.Read, fmt.Sprintf("gp_row[%d]", firstAttribute+len(v.Writes)))
		v.Writes = append(v.Writes, wire.Apply(f.codec.Write, f.name))
		if v.Species.Travels || g.has(written, s, f.name) {
			v.Reads = append(v.Reads, f.name+" <- "+read+";")
		}
		channel.Codecs = append(channel.Codecs, f.codec)
	}
	g.view.Channels, g.program.Channels = append(g.view.Channels, v), append(g.program.Channels, channel)
}
