//go:build e2e && unix

package e2e

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/link"
	"github.com/cabwatch/cabwatch/link/pvsnet"
)

// buildExampleEVC builds it in a module of its own, which can reach nothing internal.
func (b *site) buildExampleEVC() string {
	root, _ := filepath.Abs(repository)
	read := func(name string) string {
		text, err := os.ReadFile(filepath.Join(root, name))
		if err != nil {
			b.t.Fatal(err)
		}
		return string(text)
	}
	const module = "github.com/cabwatch/cabwatch"
	source := read("link/pvsnet/example/evc/main.go")
	if lines := strings.Count(source, "\n"); lines >= 100 {
		b.t.Errorf("the example has %d lines", lines)
	}
	b.write("main.go", source)
	b.write("go.sum", read("go.sum"))
	b.write("go.mod", strings.Replace(read("go.mod"), module, "example.test/evc", 1)+
		"require "+module+" v0.0.0\nreplace "+module+" => "+strconv.Quote(root)+"\n")
	compile := exec.Command("go", "build", "-buildvcs=false", "-o", "evc", ".")
	compile.Dir, compile.Env = b.dir, append(os.Environ(), "GOWORK=off", "GOPROXY=off")
	if output, err := compile.CombinedOutput(); err != nil {
		b.t.Fatalf("%v\n%s", err, output)
	}
	return filepath.Join(b.dir, "evc")
}

func TestTheExampleEVCShowsASpeedOnTheRealDMI(t *testing.T) {
	b := newSite(t)
	program := b.buildExampleEVC()
	dmi := b.prepare("dmi", "--state-dir", b.dir).startInTerminal(100, 40)
	dmi.await("start")
	evc := &process{t: t, cmd: exec.Command(program, "-listen", strings.Join(b.addrs, ","), "-key", filepath.Join(b.dir, "link.key"))}
	evc.start()
	dmi.await("picture state=live")
	dmi.shows(" 87")
	dmi.shows("EVC 1")
	evc.warns("the driver sees the picture: true")
	dmi.expect(0, "error")
}

func TestAnOrderThatCannotBeDecodedIsNoFaultOfTheDMI(t *testing.T) {
	b := newSite(t)
	ctx, stop := context.WithTimeout(t.Context(), 2*patience)
	defer stop()
	listener, err := pvsnet.Listen(ctx, "udp", strings.Join(b.addrs, ","), link.Config{Local: 1, Peers: []link.Peer{{ID: 2}}, Closed: true})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = listener.Close() }()
	dmi := b.dmi("--network", "closed")
	conn, err := listener.AcceptConn(ctx)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = conn.Close() }()
	order := etcs.Order{InCharge: true, Info: etcs.CyclicInfo{Mode: etcs.SB, Mission: etcs.Mission{Train: etcs.TrainData{Length: 150, Brakes: 135, MaxSpeed: 1600}}}}
	sendUntil := func(live bool, spoil func([]byte) []byte) {
		for answer := (etcs.Answer{}); answer.Status.Mode != etcs.DMINormal || answer.Status.Live != live; {
			order.Number++
			_, _ = conn.Write(spoil(order.Append(nil))) // A failure shows in Receive.
			message, err := conn.Receive(ctx)
			if err != nil || answer.Decode(message.Payload) != nil || etcs.VersionOf(message.Payload) != etcs.Version1 {
				t.Fatalf("the DMI answered %x, %v", message.Payload, err)
			}
		}
	}
	intact := func(b []byte) []byte { return b }
	for detail, spoil := range map[string]func([]byte) []byte{
		"version 1 and length 96 cannot be decoded at offset 96: it ends before Messages.Count": func(b []byte) []byte { return b[:96] },
		"version 2 and length 97 cannot be decoded at offset 97: it ends before Request.Level":  func(b []byte) []byte { b[0] = 2; return b },
		"version 200 and length 97 cannot be decoded at offset 0":                               func(b []byte) []byte { b[0] = 200; return b },
		"length 5097 cannot be decoded at offset 97: the last field ends here":                  func(b []byte) []byte { return append(b, make([]byte, 5000)...) },
	} {
		sendUntil(true, intact)
		sendUntil(false, spoil)
		if logged := dmi.await("undecodable state=began peer=evc"); !strings.Contains(logged.Text("detail"), detail) {
			t.Errorf("the log has %+v, want %q", logged, detail)
		}
		for !strings.Contains(dmi.Output(), detail) { // The warning, which lasts only while the orders are bad
			sendUntil(false, spoil)
		}
	}
	sendUntil(true, intact)
	dmi.stop()
	dmi.expect(0, "error")
	dmi.expect(4, "undecodable state=began")
	dmi.expect(4, "undecodable state=ended")
}

func TestTheEVCExplainsAnAnswerThatCannotBeDecoded(t *testing.T) {
	b := newSite(t)
	evc := b.evc("--network", "closed")
	ctx, stop := context.WithTimeout(t.Context(), patience)
	defer stop()
	conn, err := pvsnet.Dial(ctx, "udp", strings.Join(b.addrs, ","), link.Config{Local: 2, Peers: []link.Peer{{ID: 1}}, Closed: true})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = conn.Close() }()
	eventually(t, "the warning", func() bool {
		_, _ = conn.Write(new(etcs.Answer).Append(nil)[:45]) // After a failure no warning comes.
		return strings.Contains(evc.Output(), "an Answer of version 1 and length 45 cannot be decoded at offset 42")
	})
	if logged := evc.await("undecodable state=began peer=dmi"); number(t, logged, "length") != 45 || number(t, logged, "version") != 1 {
		t.Errorf("the log has %+v", logged)
	}
}
