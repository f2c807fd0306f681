// Package frontend is the wing that users call: the command (cli), the page and its API
// (web), and the C bridge of the Python package (python). They hold flags, routes and
// messages, and no chemistry, defaults or validation. Only they may end the process.
package frontend
