package traffic

import (
	"slices"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/native"
	"github.com/gamapar/gamapar/scenarios/internal/parameter"
)

type auction struct {
	Price    float64 `attr:"price"`
	Bidders  []lp.ID `attr:"bidders,bidder"`
	Sales    int     `attr:"sales"`
	Turnover float64 `attr:"turnover"`
}

type bidder struct {
	Sniper bool    `attr:"sniper"`
	Limit  float64 `attr:"limit"`
	Joined []lp.ID `attr:"joined,auction"`
	Bids   int     `attr:"bids"`
}

// A market is the paper's online auction. The paper gives the chances of opening and of
// joining and the size of a message. The rules of bidding are our own.
type market struct {
	auctionCount, bidderCount, duration int
	openChance, joinChance, sniperShare float64

	auctions *native.Species[auction]
	bidders  *native.Species[bidder]
	turnover *native.Total
	left     []int // by auction: the steps for which it stays open
}

const (
	messageBytes   = 12
	mostJoined     = 2
	earlyBidChance = 0.1
	snipingSteps   = 5
)

// NewAuction builds the model for one LP.
func NewAuction(values []lp.Named, _ func(string) lp.Species) (m *native.Model, err error) {
	var k market
	var placement parameter.Placement
	m = &native.Model{World: lp.World{Width: 1, Height: 1}, Init: k.init, Cycle: k.cycle}
	m.Parameters, m.Tuning, err = parameter.Resolve(values, []parameter.Row{
		parameter.Int("auctions", &k.auctionCount, 100, 1, 100_000),
		parameter.Int("bidders", &k.bidderCount, 2000, 1, 1_000_000),
		parameter.Int("duration", &k.duration, 100, 1, 1_000_000),
		parameter.Float("open_probability", &k.openChance, 1.0/20, 0, 1),
		parameter.Float("join_probability", &k.joinChance, 1.0/300, 0, 1),
		parameter.Float("sniper_share", &k.sniperShare, 0.5, 0, 1),
	}, placement.Rows(5))
	m.Placement = placement.Resolved()
	species := func(name string) lp.Species {
		return lp.Species{Name: name, Placeless: true, Lookahead: 1, Receives: true, MessageBytes: messageBytes}
	}
	k.auctions, k.bidders = native.NewSpecies[auction](m, species("auction")), native.NewSpecies[bidder](m, species("bidder"))
	k.turnover = m.NewTotal()
	m.Globals = func() []lp.Named { return []lp.Named{{Name: "turnover", Value: lp.Float(k.turnover.Final())}} }
	return m, err
}

func (k *market) init(s *native.Step) {
	k.left = make([]int, k.auctionCount)
	for range k.auctionCount {
		k.auctions.Create(s, lp.Point{}, auction{})
	}
	for range k.bidderCount {
		k.bidders.Create(s, lp.Point{}, bidder{Sniper: s.Rand.Flip(k.sniperShare), Limit: s.Rand.Between(10, 100)})
	}
}

// cycle keeps the public list of open auctions.
func (k *market) cycle(w *native.World) {
	left, open := slices.Clone(k.left), []lp.ID(nil)
	for i := range left {
		if left[i] > 0 {
			left[i]--
		} else if w.Rand.Flip(k.openChance) {
			left[i] = k.duration
		}
		if left[i] > 0 {
			open = append(open, lp.ID(i))
		}
	}
	k.left = left
	k.auctions.Ask(w, func(s *native.Step, a *native.Agent[auction]) { k.sell(s, a.Write(s), left[a.ID()] > 0) })
	k.bidders.Ask(w, func(s *native.Step, a *native.Agent[bidder]) { k.bid(s, a.Write(s), left, open) })
}

// sell takes bids, of which the first from each bidder joins it, and tells all the price.
func (k *market) sell(s *native.Step, self *auction, open bool) {
	if !open {
		if self.Price > 0 {
			self.Sales, self.Turnover = self.Sales+1, self.Turnover+self.Price
			k.turnover.Add(self.Price)
		}
		self.Price, self.Bidders = 0, nil
		return
	}
	for _, m := range s.Inbox() {
		if self.Price = max(self.Price, m.Body.Float); !slices.Contains(self.Bidders, m.From.ID) {
			self.Bidders = append(self.Bidders, m.From.ID)
		}
	}
	for _, id := range self.Bidders {
		k.bidders.Send(s, id, 1, lp.Float(self.Price))
	}
}

func (k *market) bid(s *native.Step, self *bidder, left []int, open []lp.ID) {
	self.Joined = slices.DeleteFunc(self.Joined, func(id lp.ID) bool { return left[id] == 0 })
	for _, m := range s.Inbox() {
		keen := left[m.From.ID] <= snipingSteps
		if !self.Sniper {
			keen = s.Rand.Flip(earlyBidChance)
		}
		if offer := m.Body.Float + 1; keen && left[m.From.ID] > 0 && offer <= self.Limit {
			k.auctions.Send(s, m.From.ID, 1, lp.Float(offer))
			self.Bids++
		}
	}
	if len(self.Joined) < mostJoined && len(open) > 0 && s.Rand.Flip(k.joinChance) {
		if id := open[s.Rand.Intn(len(open))]; !slices.Contains(self.Joined, id) {
			self.Joined = append(self.Joined, id)
			k.auctions.Send(s, id, 1, lp.Float(0))
		}
	}
}
