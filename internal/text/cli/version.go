package cli

import (
	"runtime/debug"
	"sync"
)

// version is set by the Makefile through the linker.
var version string

// Version is the release of this program: what make built in, else the module version that the go
// command recorded, else "devel".
func Version() string {
	if version != "" {
		return version
	}
	return moduleVersion()
}

// moduleVersion is read once, since a campaign asks for the version in every run.
var moduleVersion = sync.OnceValue(func() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
})
