package cli

import (
	"os"
	"os/signal"
	"sync"
	"syscall"

	"github.com/isopeak/isopeak/internal/write/outfile"
)

// tidyOnInterrupt makes a signal that ends the process remove unfinished files first.
var tidyOnInterrupt = sync.OnceFunc(func() {
	const signalled = 128 // shells report a signal as this plus its number
	caught := make(chan os.Signal, 1)
	signal.Notify(caught, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(caught, syscall.SIGHUP)
	}
	go func() {
		number, _ := (<-caught).(syscall.Signal)
		outfile.Abandon()
		os.Exit(signalled + int(number))
	}()
})
