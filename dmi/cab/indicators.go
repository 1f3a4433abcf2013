package cab

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/dialogue"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/words"
	"github.com/cabwatch/cabwatch/etcs"
)

var symbolInk = paint.On(board.White, board.DarkGrey)

// indicators draws the small objects of the default window.
func (v *scene) indicators() {
	i := &v.info.Indicators
	for place, sign := range &i.Signs {
		if sign.Condition != 0 {
			v.Tile(v.signs[place], paint.TileWidth, paint.SignTile(sign))
		}
	}
	if i.Slippery {
		v.Say(v.adhesion, words.Slippery, symbolInk)
	}
	if i.Direction != 0 {
		v.direction(i.Direction)
	}
	if i.ReversingPermitted {
		v.Say(v.reversing, words.Reversing, symbolInk)
	} else if i.BMMInhibited {
		v.Say(v.reversing, words.BMM, symbolInk)
	}
	switch i.Radio {
	case etcs.RadioUp:
		v.Text(v.radio, "((Y))", paint.Plain(board.Grey))
	case etcs.RadioLost:
		v.Text(v.radio, "((×))", paint.On(board.Red, board.Grey).Bold())
	}
	v.timeToIndication()
	v.lowestSpeed()
	v.tunnelArea()
}

// below returns the place of area B8, under the hub.
func (v *scene) below() paint.Point { return v.centre.Add(0, 4) }

func (v *scene) direction(d etcs.Direction) {
	at := v.Text(v.below().Add(-3, 0), [...]string{etcs.Forward: "▲ ", etcs.Backward: "▼ "}[d], paint.Plain(board.Grey))
	v.Say(at, words.Directions[d], paint.Plain(board.Grey))
}

// showsTime reports whether the time to indication is on show, by the specification's table 15.
func (s *State) showsTime(info *etcs.CyclicInfo) bool {
	return info.Indicators.TimeToIndication > 0 && s.showsLimits(info) && info.Mode != etcs.SH && info.Mode != etcs.RV
}

// timeToIndication draws a white square that grows in ten steps on a dark grey one.
func (v *scene) timeToIndication() {
	if !v.state.showsTime(v.info) {
		return
	}
	const steps = 10
	n := steps - (int(v.info.Indicators.TimeToIndication)-1)*steps/etcs.MaxTimeToIndication
	a := v.square
	v.Fill(a, symbolInk.Cell(' '))
	width, height := (2*a.Width*n+steps-1)/steps, (2*a.Height*n+steps-1)/steps // in quadrants
	left, top := a.Width-width/2, a.Height-height/2
	for i := range width * height {
		x, y := min(left, 2*a.Width-width)+i%width, min(top, 2*a.Height-height)+i/width
		paint.Shade(v.At(a.Add(x/2, y/2)), 1<<(x%2+y%2*2), board.White)
	}
}

func (v *scene) lowestSpeed() {
	speed, ink := v.info.Indicators.LowestSpeed, paint.Plain(board.Grey)
	if speed == 0 {
		return
	}
	if v.square.Height > 2 {
		v.Box(v.square, paint.Thin(), ink)
	}
	end := v.square.Add(v.square.Width/2+2, 0)
	v.SayBefore(end, words.Lowest, ink)
	v.NumberBefore(end.Add(0, 1), limit(speed), ink.Bold())
}

func tunnelButton(p *places, info *etcs.CyclicInfo) paint.Button {
	if info.Indicators.Tunnel == etcs.NoTunnel {
		return paint.Button{Key: tunnelKey, Disabled: true}
	}
	return paint.Button{Rect: p.tunnel, Label: words.TunnelShort, Key: tunnelKey}
}

func (v *scene) tunnelArea() {
	switch i := &v.info.Indicators; {
	case i.Tunnel == etcs.NoTunnel:
	case !v.state.tunnel:
		b := tunnelButton(v.places, v.info)
		v.Button(&b)
	case i.Tunnel == etcs.TunnelInside:
		v.Tile(v.tunnel.Point, v.tunnel.Width, paint.Tile{Word: words.Tunnel, Mark: '_', Ink: symbolInk})
	default:
		ink, metres := paint.On(board.Black, board.Yellow), uint32(i.TunnelDistance)
		v.Tile(v.tunnel.Point, v.tunnel.Width, paint.Tile{Word: words.TunnelShort, Ink: ink})
		v.Number(v.Text(v.tunnel.Add(v.tunnel.Width-paint.Digits(metres)-1, 0), " ", ink), metres, ink.Bold())
	}
}

func kilometreButton(p *places, info *etcs.CyclicInfo) paint.Button {
	if !info.Indicators.KilometreKnown {
		return paint.Button{Key: kilometreKey, Disabled: true}
	}
	return paint.Button{Rect: p.kilometre, Label: words.Kilometre, Key: kilometreKey}
}

func (v *scene) position() {
	switch metres := uint32(v.info.Indicators.Kilometre); {
	case !v.info.Indicators.KilometreKnown:
	case v.state.kilometre:
		ink, at := paint.On(board.Black, board.Grey), v.kilometre.Add(v.kilometre.Width-3, 0)
		v.Fill(v.kilometre, ink.Cell(' '))
		v.NumberBefore(at.Add(-1, 0), metres/1000, ink)
		v.Padded(at, metres, 3, ink)
	default:
		b := kilometreButton(v.places, v.info)
		v.Button(&b)
	}
}

func (p *places) trackFreeButton() paint.Rect {
	const width = 7
	return paint.Rect{Point: p.trackFree.Add(p.trackFree.Width-width, 0), Width: width, Height: p.trackFree.Height}
}

func (s *State) trackFreeButton(in Input) paint.Button {
	asked := in.Order.Info.Indicators.TrackAheadFree
	return paint.Button{
		Rect: in.Layout.places().trackFreeButton(), Label: words.Yes, Key: dialogue.TrackFreeKey,
		Disabled: !asked || !s.dialogue.Takes(dialogue.TrackFreeKey, in.Order),
	}
}

func (v *scene) trackAheadFree() {
	v.Fill(v.trackFree, symbolInk.Cell(' '))
	v.Say(v.trackFree.Add(1, 1), words.TrackAheadFree, symbolInk.Bold())
	b := v.state.trackFreeButton(v.in)
	v.Button(&b)
}
