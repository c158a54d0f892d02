package gamlext

import "github.com/gamapar/gamapar/lp"

// Survey returns the call that says where the agents are. It follows that of the grant which asks for it.
func (p *Protocol) Survey() Call {
	return Call{"gp_survey", struct {
		Tiles []lp.Tile `json:"gp_tiles"`
		Few   int       `json:"gp_few"`
	}{append([]lp.Tile{}, p.partition.TilesOf(p.self)...), lp.Few}}
}

// ReadSurvey reads the result of Survey.
func (p *Protocol) ReadSurvey(text string) (*lp.Survey, error) {
	survey := new(lp.Survey)
	return survey, read(text, func(items []lp.Value) error {
		for _, item := range items {
			for i, places := range item.Items[1:3] {
				for _, at := range places.Items {
					survey.Spots = append(survey.Spots, lp.Spot{Species: int(item.Items[0].Int), At: place(at), Crowd: i == 0})
				}
			}
		}
		return nil
	})
}
