package cli

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/signal"
	"strconv"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/frontend/web"
)

func (a *app) serveCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "serve",
		Short: "The web page and its JSON API",
		Long: `Serves a page for browsers, which needs nothing from the internet, and prints its address.
Ctrl-C stops it. The API's parameters are named as the flags are:

  GET  /api/v1/peaks?molecule=H2O&top=3
  GET  /api/v1/mass?molecule=H2O
  POST /api/v1/match?molecule=H2O&charge=1   with the spectrum's file as the body
  GET  /api/v1/find?mz=195.0877              or POST, with a spectrum
  POST /api/v1/fit?molecule=CD4&charge=1&label=2H`,
		Example:           "  isopeak serve --open\n  isopeak serve --addr 0.0.0.0:8080",
		Args:              needs(0, 0, "no argument"),
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	address := c.Flags().String("addr", "127.0.0.1:8640", "listen at `HOST:PORT`; with no host, on this machine only; port 0 takes a free one")
	opens := c.Flags().Bool("open", false, "open the page in the browser, as a double click does on Windows")
	c.RunE = func(c *cobra.Command, _ []string) error {
		listener, err := listen(*address)
		if err != nil && !c.Flags().Changed("addr") {
			listener, err = listen("0")
		}
		if err != nil {
			return err
		}
		ctx, stop := signal.NotifyContext(c.Context(), os.Interrupt, syscall.SIGTERM)
		defer stop()
		context.AfterFunc(ctx, stop) // a second Ctrl-C does not wait
		at := *listener.Addr().(*net.TCPAddr)
		if !at.IP.IsLoopback() {
			a.warnf("open-address", "other machines can reach this address, and there is no password")
		}
		if at.IP.IsUnspecified() {
			at.IP = net.IPv4(127, 0, 0, 1)
		}
		fmt.Printf("http://%s/\n", &at)
		if *opens {
			go func() {
				if err := openInBrowser(fmt.Sprintf("http://%s/", &at)); err != nil {
					fmt.Fprintln(os.Stderr, "isopeak: no browser could be opened:", err)
				}
			}()
		}
		a.statusf("open that address in a browser; Ctrl-C stops the server")
		return web.Serve(ctx, listener)
	}
	c.Flags().BoolVarP(&a.quiet, "quiet", "q", false, "print only the address")
	return c
}

func listen(address string) (net.Listener, error) {
	if _, err := strconv.Atoi(address); err == nil {
		address = ":" + address
	}
	host, port, err := net.SplitHostPort(address)
	if _, fault := strconv.ParseUint(port, 10, 16); err != nil || fault != nil {
		return nil, options.Usagef("--addr: %q is not a host and a port, such as 127.0.0.1:8640", address)
	}
	if host == "" {
		host = "127.0.0.1"
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(host, port))
	if err != nil {
		return nil, fmt.Errorf("cannot listen at %s: %w", address, errors.Unwrap(err))
	}
	return listener, nil
}
