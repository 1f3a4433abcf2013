package panel

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/link"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// end is one unit's side of the link.
type end struct {
	unit event.Unit
	*link.Status
}

// ends lists the sides of the link that this program holds. The first gives the link's state, and is
// the EVC's if possible, because a DMI without power keeps its last one.
func (s Scene) ends() []end {
	var ends []end
	if s.EVC != nil {
		ends = append(ends, end{event.EVC, &s.EVC.Link})
	}
	for i := range s.DMIs {
		ends = append(ends, end{s.DMIs[i].Unit, &s.DMIs[i].Link})
	}
	return ends
}

// evcName tells this train's EVC from any other.
func (s Scene) evcName() string {
	first := s.ends()[0]
	if first.unit == event.EVC {
		return fmt.Sprintf("EVC %d", first.Local)
	}
	return fmt.Sprintf("EVC %d", firstConnected(first.Peers).ID)
}

// talkingTo names the EVC that a live DMI is connected to.
func (s Scene) talkingTo() paint.Line {
	if s.EVC != nil || len(s.DMIs) == 0 || !firstConnected(s.DMIs[0].Link.Peers).Connected {
		return nil
	}
	return item(paint.Dim, "%s ", s.evcName())
}

// Link shows the layers from the top down, with what each has refused at any end in this program.
func (s Scene) Link(width int) paint.Block {
	ends := s.ends()
	kind, faults := "open network", ""
	if ends[0].Closed {
		kind = "closed network"
	}
	if s.EVC != nil && len(s.EVC.Faults) > 0 {
		faults = "injected: " + strings.Join(s.EVC.Faults, ", ")
	}
	block := paint.Block{Heading(width, "link", s.evcName(), kind, s.Transport, faults)}
	if width >= NarrowWidth {
		block = append(block, item(paint.Dim, " %-5s %-23s %7s %7s  %s", "layer", "state", "passed", "refused", "latest refusal"))
	}
	for n := range slices.Backward(ends[0].Layers[:]) {
		block = append(block, s.layer(width, ends, n)...)
	}
	return block
}

// LinkBrief is the link in one row: the connection, the networks, and the refusals of all layers.
func (s Scene) LinkBrief(width int) paint.Block {
	ends, ink := s.ends(), paint.Dim
	var refused uint64
	for _, e := range ends {
		for _, layer := range e.Layers {
			if refused += uint64(layer.Refused); layer.Refused > 0 && s.Now-layer.LastAt < lampLitFor {
				ink = paint.Note | paint.Solid
			}
		}
	}
	start := label("link")
	if width < NarrowWidth {
		start = item(paint.Dim, " link   ")
	}
	state := start.With(connection(firstConnected(ends[0].Peers)), paint.Gap(2)).With(layerState(event.ALE, ends[0].Status)...)
	return paint.Block{state.With(ink.Textf("%d refused", refused)).Fit(width)}
}

func (s Scene) layer(width int, ends []end, n int) paint.Block {
	var sum link.LayerStatus
	for _, e := range ends {
		layer := e.Layers[n]
		sum.Passed, sum.Refused = sum.Passed+layer.Passed, sum.Refused+layer.Refused
		if layer.Refused > 0 && layer.LastAt >= sum.LastAt {
			sum.LastAt, sum.LastReason = layer.LastAt, UnitName(e.unit)+": "+layer.LastReason
		}
	}
	layer, ink := ends[0].Layers[n].Layer, paint.Accent
	if sum.Refused > 0 && s.Now-sum.LastAt < lampLitFor {
		ink = paint.Note | paint.Solid
	}
	start := paint.Line{paint.Gap(1), ink.Text(strings.ToUpper(string(layer)))}.Pad(7).With(layerState(layer, ends[0].Status)...).Pad(30)
	if width < NarrowWidth {
		counts := paint.Dim.Textf("%d passed, %d refused ", sum.Passed, sum.Refused)
		return append(paint.Block{start}, paint.Wrap(width, paint.Line{paint.Gap(7)}, counts, paint.Warn.Text(sum.LastReason))...)
	}
	start = start.With(paint.Plain.Textf(" %7d", sum.Passed), inkIf(sum.Refused > 0, paint.Warn).Textf(" %7d  ", sum.Refused))
	return paint.Wrap(width, start, paint.Warn.Text(sum.LastReason))
}

func layerState(layer event.Layer, status *link.Status) paint.Line {
	peer := firstConnected(status.Peers)
	switch {
	case layer == event.SAI && peer.Connected && peer.Age > 0:
		return item(paint.Plain, "last message: %.2f s", peer.Age.Seconds())
	case layer == event.SAI:
		return item(paint.Warn, "no message")
	case layer == event.SL:
		return paint.Line{connection(peer), paint.Plain.Text(", CRC-64")}
	case layer == event.APL && status.Closed:
		return item(paint.Dim, "not in use")
	case layer == event.APL:
		return item(paint.Plain, "AES, CMAC")
	}
	var networks paint.Line
	for n, up := range status.Networks {
		if up {
			networks = networks.With(paint.Good.Textf("%c up  ", 'A'+n))
		} else {
			networks = networks.With(paint.Bad.Textf("%c DOWN  ", 'A'+n))
		}
	}
	return networks
}

// firstConnected is the first peer that is connected, or else the first.
func firstConnected(peers []link.PeerStatus) link.PeerStatus {
	if len(peers) == 0 {
		return link.PeerStatus{}
	}
	return peers[max(slices.IndexFunc(peers, func(p link.PeerStatus) bool { return p.Connected }), 0)]
}

func connection(peer link.PeerStatus) paint.Span {
	if peer.Connected {
		return paint.Good.Text(peer.State)
	}
	return paint.Warn.Text(peer.State)
}

// Nodes is the node table of every end in this program: the frames that each peer has sent on each
// network, how many came twice, and how often the peer has connected anew.
func (s Scene) Nodes(width int) paint.Block {
	rows := [][]paint.Span{headings("frames", "state", "on A, last seen", "on B, last seen", "doubles", "reconnects")}
	for _, e := range s.ends() {
		for _, peer := range e.Peers {
			from := UnitName(cmp.Or(event.Unit(peer.Name), event.EVC))
			row := []paint.Span{paint.Plain.Textf("%s → %s", from, UnitName(e.unit)), connection(peer)}
			for n, path := range peer.Paths {
				row = append(row, s.path(path, n < len(e.Networks) && e.Networks[n]))
			}
			rows = append(rows, append(row, paint.Dim.Textf("%d", peer.Duplicates), paint.Dim.Textf("%d", peer.Restarts)))
		}
	}
	if width < NarrowWidth {
		rows = transposed(rows)
	}
	return append(paint.Block{Heading(width, "node table")}, paint.Indent(paint.Table(width-1, 0, rows...)...)...)
}

func transposed(rows [][]paint.Span) [][]paint.Span {
	columns := make([][]paint.Span, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			columns[i] = append(columns[i], cell)
		}
	}
	return columns
}

func (s Scene) path(path link.PathStatus, up bool) paint.Span {
	if path.Frames == 0 {
		return paint.Dim.Text("none")
	}
	ink := paint.Plain
	if !up {
		ink = paint.Bad
	}
	return ink.Textf("%d, %s ago", path.Frames, seconds(s.Now-path.LastSeen))
}
