package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
)

// Writer adds lines to a results file, which it holds locked. The zero value keeps nothing.
type Writer struct {
	file  *os.File
	isNew bool
}

// extendFlags leaves out O_APPEND, with which Windows would refuse to cut off a torn line.
const extendFlags = os.O_RDWR | os.O_CREATE

// Extend opens a file to add to, or none if the path is empty. If the file holds anything, resume must
// first read it to its end. A file that resume refuses, or that is being written, is left as it is.
func Extend(path string, resume func(*Reader) error) (w Writer, err error) {
	if path == "" {
		return w, nil
	}
	if w.file, err = os.OpenFile(path, extendFlags, 0o644); err != nil {
		return Writer{}, Unfitf("%w; choose a file in a folder that you may write to", err)
	}
	if err = lock(w.file); err == nil {
		err = w.resume(resume)
	}
	if err != nil {
		return Writer{}, w.Close(err)
	}
	return w, nil
}

func (w Writer) resume(read func(*Reader) error) error {
	if info, err := w.file.Stat(); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return err
	}
	r := &Reader{Path: w.file.Name()}
	defer Close(r)
	if err := read(r); err != nil {
		return err
	}
	return endAfter(w.file, r.whole)
}

// endAfter cuts off a torn last line, and ends the last whole one if an editor left it open.
func endAfter(file *os.File, whole int64) error {
	first, last := make([]byte, 1), []byte{'\n'}
	_, err := file.ReadAt(first, 0)
	if err == nil && first[0] != '{' {
		return Unfitf("%s was saved again in another encoding, so nothing can be added to it; "+
			"write it anew with assess merge --partial --out NEW %[1]s", file.Name())
	}
	if err == nil && whole > 0 {
		_, err = file.ReadAt(last, whole-1)
	}
	if err == nil {
		err = file.Truncate(whole)
	}
	if err == nil {
		_, err = file.Seek(whole, io.SeekStart)
	}
	if err == nil && last[0] != '\n' {
		_, err = io.WriteString(file, "\n")
	}
	return err
}

// Create makes a file that must not exist yet, or none if the path is empty.
func Create(path string) (w Writer, err error) {
	if path == "" {
		return w, nil
	}
	if w.file, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644); err != nil {
		return Writer{}, Unfitf("%w; name a new file for --out, in a folder that you may write to", err)
	}
	if err := lock(w.file); err != nil {
		return Writer{}, w.Close(err)
	}
	w.isNew = true
	return w, nil
}

// Write adds a line.
func (w Writer) Write(line any) error {
	if w.file == nil {
		return nil
	}
	encoder := json.NewEncoder(w.file)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(line); err != nil {
		return fmt.Errorf("%w; make room and run the same command again", err)
	}
	return nil
}

// Close takes the error of the work, if any, and returns it with its own. After an error it removes a
// file that Create made, since half a file would pass for a shard.
func (w Writer) Close(err error) error {
	if w.file == nil {
		return err
	}
	err = errors.Join(err, w.file.Close())
	if err != nil && w.isNew {
		return errors.Join(err, os.Remove(w.file.Name()))
	}
	return err
}
