//go:build !windows

package locale

import (
	"os/exec"
	"runtime"
)

func systemLanguages() []string {
	if runtime.GOOS != "darwin" {
		return nil
	}
	list, _ := exec.Command("/usr/bin/defaults", "read", "-g", "AppleLanguages").Output() // A failure gives none.
	return parseList(string(list))
}
