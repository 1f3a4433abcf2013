// Package durable changes files so that a crash leaves the old contents or the new.
package durable

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"time"
)

// Step is one kind of change to the disk.
type Step string

// The steps.
const (
	Create Step = "create"
	Write  Step = "write"
	Sync   Step = "sync"
	Rename Step = "rename"
	Remove Step = "remove"
)

// Disk is the file system. The zero value is ready for use.
type Disk struct {
	// Fault lets tests simulate a crash or a full disk: a step for which it returns an error fails, and a
	// write that fails stores half of its bytes.
	Fault func(Step) error
}

func (d Disk) do(step Step, change func() error) error {
	if d.Fault != nil {
		if err := d.Fault(step); err != nil {
			return err
		}
	}
	return change()
}

// MakeFolder makes a folder that only its owner can enter.
func (d Disk) MakeFolder(path string) error {
	return d.do(Create, func() error { return os.MkdirAll(path, 0o700) })
}

// Remove removes a file or a folder, if it exists.
func (d Disk) Remove(path string) error {
	return d.do(Remove, func() error { return retry(func() error { return os.RemoveAll(path) }) })
}

// Rename renames atomically. An error means that nothing was renamed.
func (d Disk) Rename(from, to string) error {
	if err := d.do(Rename, func() error { return retry(func() error { return os.Rename(from, to) }) }); err != nil {
		return err
	}
	// The rename has happened for every reader. If it is lost with the power, the old state is back.
	_ = d.SyncFolder(filepath.Dir(to))
	return nil
}

// retry tries a change again for a moment on Windows, which cannot rename or remove a file that another
// process has open, such as the loader, its child or a virus scanner.
func retry(change func() error) error {
	err := change()
	for tries := 0; runtime.GOOS == "windows" && err != nil && !errors.Is(err, fs.ErrNotExist) && tries < 20; tries++ {
		time.Sleep(25 * time.Millisecond)
		err = change()
	}
	return err
}

// SyncFolder writes a folder's entries to the disk. Windows has no such call.
func (d Disk) SyncFolder(path string) error {
	if runtime.GOOS == "windows" {
		return nil
	}
	return d.do(Sync, func() error {
		folder, err := os.Open(path)
		if err != nil {
			return err
		}
		return errors.Join(folder.Sync(), folder.Close())
	})
}

// Replace gives path the contents of source, all or nothing.
func (d Disk) Replace(path string, mode os.FileMode, source io.Reader) error {
	partial := path + ".partial"
	err := d.write(partial, mode, source)
	if err == nil {
		err = d.Rename(partial, path)
	}
	if err != nil {
		_ = d.Remove(partial) // A leftover is overwritten next time.
	}
	return err
}

func (d Disk) write(path string, mode os.FileMode, source io.Reader) error {
	file, err := d.open(path, os.O_TRUNC, mode)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, source)
	return errors.Join(err, file.Close())
}

// Append opens a file for writing at its end, and creates it if need be.
func (d Disk) Append(path string, mode os.FileMode) (*File, error) {
	return d.open(path, os.O_APPEND, mode)
}

func (d Disk) open(path string, flag int, mode os.FileMode) (*File, error) {
	file := &File{disk: d}
	err := d.do(Create, func() (err error) {
		file.file, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|flag, mode)
		return err
	})
	if err != nil {
		return nil, err
	}
	return file, nil
}

// File is a file being written.
type File struct {
	disk Disk
	file *os.File
}

func (f *File) Write(data []byte) (int, error) {
	if f.disk.Fault != nil {
		if err := f.disk.Fault(Write); err != nil {
			n, _ := f.file.Write(data[:len(data)/2])
			return n, err
		}
	}
	return f.file.Write(data)
}

// Close puts the file on the disk and closes it.
func (f *File) Close() error {
	return errors.Join(f.disk.do(Sync, f.file.Sync), f.file.Close())
}
