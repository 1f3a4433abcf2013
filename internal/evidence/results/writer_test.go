package results

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

type numbered struct{ Format int }

var numberedLines = Kind[numbered]{Newest: 1, Check: func(l *numbered) (int, bool) { return l.Format, true }}

func readAll(r *Reader) error { return numberedLines.Each(r, func(*numbered) error { return nil }) }

func TestAFileIsExtendedAfterItsLastWholeLine(t *testing.T) {
	const line = `{"format":1}`
	for _, before := range []string{line + "\n", line, line + "\n" + `{"form`, line + "\n" + `{"format":1,"a`} {
		path := filepath.Join(t.TempDir(), "results.jsonl")
		if err := os.WriteFile(path, []byte(before), 0o600); err != nil {
			t.Fatal(err)
		}
		w, err := Extend(path, readAll)
		if err != nil {
			t.Fatal(err)
		}
		// Windows refuses to truncate through a handle that appends, and Go refuses WriteAt on one.
		_, err = w.file.WriteAt([]byte("{"), 0)
		err = w.Close(errors.Join(err, w.Write(map[string]int{"format": 1})))
		if after, _ := os.ReadFile(path); err != nil || string(after) != line+"\n"+line+"\n" {
			t.Errorf("%q became %q: %v", before, after, err)
		}
	}
}

func TestANewFileIsRemovedAfterAnError(t *testing.T) {
	path, failure := filepath.Join(t.TempDir(), "all.jsonl"), errors.New("a shard is missing")
	w, err := Create(path)
	if err != nil || !errors.Is(w.Close(failure), failure) {
		t.Fatal(err)
	}
	if _, err := os.Stat(path); err == nil {
		t.Error("half a file is left")
	}
}
