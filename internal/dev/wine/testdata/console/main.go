// Command console runs another program on its own console, and notes the console's modes before, during
// and after that. Its arguments are a folder and the command. It looks at the modes when the file "look"
// appears in the folder, and then kills the program if the file "kill" is there too.
package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"golang.org/x/sys/windows"
)

func main() {
	note("before")
	cmd := exec.Command(os.Args[2], os.Args[3:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	if err := cmd.Start(); err != nil {
		log.Fatal(err)
	}
	for !exists("look") {
		time.Sleep(20 * time.Millisecond)
	}
	note("during")
	if exists("kill") {
		_ = cmd.Process.Kill()
	}
	_ = cmd.Wait()
	if exists("kill") {
		time.Sleep(2 * time.Second) // The core gives the console back, within a second.
	}
	note("after")
	os.Exit(cmd.ProcessState.ExitCode())
}

func exists(name string) bool {
	_, err := os.Stat(filepath.Join(os.Args[1], name))
	return err == nil
}

func note(name string) {
	var input, output uint32
	_ = windows.GetConsoleMode(windows.Handle(os.Stdin.Fd()), &input)
	_ = windows.GetConsoleMode(windows.Handle(os.Stdout.Fd()), &output)
	text := fmt.Appendf(nil, "input %#x, output %#x", input, output)
	if err := os.WriteFile(filepath.Join(os.Args[1], name), text, 0o600); err != nil {
		log.Fatal(err)
	}
}
