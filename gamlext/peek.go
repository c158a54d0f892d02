package gamlext

import "github.com/gamapar/gamapar/lp"

// Peek returns the call that samples the agents. It follows that of the grant which asks for it.
func (p *Protocol) Peek(peek lp.Peek) Call {
	names := make([][]string, len(p.program.Species))
	for i, species := range p.program.Species {
		names[i] = []string{}
		for _, attribute := range peek.Attributes[i] {
			names[i] = append(names[i], species.Attributes[attribute])
		}
	}
	return Call{"gp_peek", struct {
		Tiles []lp.Tile  `json:"gp_tiles"`
		Most  int        `json:"gp_most"`
		Names [][]string `json:"gp_names"`
	}{append([]lp.Tile{}, p.partition.TilesOf(p.self)...), max(1, peek.Most), names}}
}

// ReadSample reads the result of Peek.
func (p *Protocol) ReadSample(text string) (sample lp.Sample, err error) {
	err = read(text, func(items []lp.Value) error {
		for _, item := range items {
			s := lp.SpeciesSample{Count: int(item.Items[0].Int), Columns: make([][]string, len(item.Items)-2)}
			for i, at := range item.Items[1].Items {
				s.At = append(s.At, lp.Point{X: at.Items[0].Float, Y: at.Items[1].Float})
				for column := range s.Columns {
					s.Columns[column] = append(s.Columns[column], item.Items[2+column].Items[i].Text)
				}
			}
			sample.Species = append(sample.Species, s)
		}
		return nil
	})
	return sample, err
}
