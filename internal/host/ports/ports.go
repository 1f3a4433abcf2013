// Package ports finds free ports for programs that are about to be started.
package ports

import (
	"errors"
	"net"
	"os"
	"runtime"
	"sync"
	"syscall"
)

// Probe checks that an address is free for both TCP and UDP, and gives it with its port filled in.
//
// A child that is forked while the probe is open holds the port until it has loaded its program,
// which on a busy machine is long enough to turn the port's real user away. So forks must wait.
// Other systems take the same lock when they open a socket, and could deadlock here.
func Probe(addr string) (string, error) {
	if runtime.GOOS == "linux" {
		warmUpRuntime()
		syscall.ForkLock.RLock()
		defer syscall.ForkLock.RUnlock()
	}
	stream, err := net.Listen("tcp", addr)
	if err != nil {
		return "", err
	}
	addr = stream.Addr().String()
	datagrams, err := net.ListenPacket("udp", addr)
	if err == nil {
		err = datagrams.Close()
	}
	return addr, errors.Join(err, stream.Close())
}

// warmUpRuntime makes package os test for process handles now. That test forks once, outside the lock, on
// the first use of a process.
var warmUpRuntime = sync.OnceFunc(func() {
	if self, err := os.FindProcess(os.Getpid()); err == nil {
		_ = self.Release()
	}
})
