package timeline

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// The EVC was started 10 s before the DMI, so only "ts" relates the two logs.
const (
	dmiLog = `{"n":1,"t":0,"ts":1010,"unit":"dmi","event":"start","format":1}
{"n":2,"t":2,"ts":1012,"unit":"dmi","event":"fault","name":"ram-flip"}
{"n":3,"t":4,"ts":1014,"unit":"dmi","event":"fault","name":"hang"}
{"n":4,"t":4.4,"ts":1014.4,"unit":"dmi","event":"error","mechanism":"watchdog","detail":"\u001b[2Jno\tcycle\n"}
{"n":5,"t":4.4,"ts":1014.4,"unit":"dmi","event":"picture","state":"failure"}
{"n":6,"t":4.402,"ts":1014.402,"unit":"dmi","event":"mode","from":"normal","to":"suspect"}
{"n":7,"t":4.8,"ts":1014.8,"unit":"dmi","event":"picture","state":"live"}
{"n":8,"t":20.25,"ts":1030.25,"unit":"dmi","event":"refused","layer":"apl","reason":"bad MAC","count":1}
{"n":9,"t":25,"ts":1035,"unit":"dmi","event":"fault","name":"ram-stuck"}
{"n":10,"t":26,"ts":1036,"unit":"dmi","event":"error","mechanism":"march","detail":""}
{"n":11,"t":26,"ts":1036,"unit":"dmi","event":"picture","state":"failure"}
{"n":12,"t":26,"ts":1036,"unit":"dmi","event":"mode","from":"normal","to":"suspect"}
{"n":13,"t":27,"ts":1037,"unit":"dmi","event":"mode","from":"suspect","to":"safe"}
`
	evcLog = `{"n":1,"t":0,"ts":1000,"unit":"evc","event":"start","format":1}
{"n":2,"t":30,"ts":1030,"unit":"evc","event":"fault","name":"corrupt"}
`
)

func logs(t *testing.T, texts ...string) (paths []string) {
	for _, text := range texts {
		paths = append(paths, filepath.Join(t.TempDir(), "run.log"))
		if err := os.WriteFile(paths[len(paths)-1], []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return paths
}

// told gives the text with single spaces between its columns.
func told(t *testing.T, timeline *Run) string {
	var out strings.Builder
	if err := timeline.WriteText(&out); err != nil {
		t.Fatal(err)
	}
	return regexp.MustCompile(" +").ReplaceAllString(out.String(), " ")
}

func TestTwoLiveLogsTellOneStory(t *testing.T) {
	timeline, err := Read(logs(t, dmiLog, evcLog))
	if err != nil {
		t.Fatal(err)
	}
	text := told(t, timeline)
	for _, want := range []string{
		"12.000 ram-flip - - - - not detected\n",
		"14.000 hang watchdog 400.0 2.0 400.0 recovered\n",
		"30.000 corrupt link-apl 250.0 - - detected\n",
		"35.000 ram-stuck march 1000.0 0.0 >1000.0 Safe\n",
		"14.400 dmi caught by watchdog",
	} {
		if !strings.Contains(text, want) || strings.Contains(text, "\x1b") {
			t.Errorf("no %q, or a control character, in:\n%s", want, text)
		}
	}
}

func TestAFaultOfTheLinkGetsOnlyADetectionThatItCouldCause(t *testing.T) {
	timeline, err := Read(logs(t, `{"n":1,"t":0,"unit":"evc","event":"start","format":1}
{"n":2,"t":1,"unit":"evc","event":"fault","name":"delay"}
{"n":3,"t":1.75,"unit":"dmi","event":"link","state":"down"}
{"n":4,"t":1.75,"unit":"dmi","event":"picture","state":"failure"}
{"n":5,"t":1.8,"unit":"dmi","event":"network","name":"a","state":"down"}
{"n":6,"t":2.25,"unit":"dmi","event":"picture","state":"live"}
{"n":7,"t":3,"unit":"evc","event":"fault","name":"cut-b"}
{"n":8,"t":3.1,"unit":"dmi","event":"refused","layer":"sai","reason":"message too old","count":2}
{"n":9,"t":3.5,"unit":"dmi","event":"network","name":"a","state":"down"}
{"n":10,"t":4,"unit":"dmi","event":"network","name":"b","state":"down"}
{"n":11,"t":5,"unit":"evc","event":"fault","name":"cut-b","detail":"the network is joined again"}
`))
	if err != nil {
		t.Fatal(err)
	}
	want := "1.000 delay link-sai 750.0 - 500.0 recovered\n3.000 cut-b link-ale 1000.0 - - detected\n"
	if text := told(t, timeline); !strings.HasSuffix(text, want) {
		t.Errorf("want the rows\n%sin:\n%s", want, text)
	}
	var out strings.Builder
	err = timeline.WriteJSON(&out)
	if text := out.String(); err != nil || !strings.Contains(text, `"format": 1,`) || !strings.Contains(text, `"outage_ms": 500,`) {
		t.Error(text, err)
	}
}

func TestLogsThatShareNoClockAreRefused(t *testing.T) {
	for want, paths := range map[string][]string{
		"give it alone": logs(t, evcLog, `{"n":1,"t":0,"unit":"dmi","event":"start","format":1}`+"\n"),
		"no event":      logs(t, ""),
		"--log":         {filepath.Join(t.TempDir(), "missing")},
	} {
		if _, err := Read(paths); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
