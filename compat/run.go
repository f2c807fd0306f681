package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/rogpeppe/go-internal/txtar"
)

// inputs is the folder of the files that cases read.
const inputs = "inputs"

// An outcome is what a program that called isopeak could rely on.
type outcome struct {
	status  string
	outputs []txtar.File // standard output or a response's body, and each file written
}

// A program is the absolute path of an isopeak command.
type program string

var word = regexp.MustCompile(`'[^']*'|\S+`)

// words splits a line at spaces, except within single quotes.
func words(line string) []string {
	all := word.FindAllString(line, -1)
	for i := range all {
		all[i] = strings.Trim(all[i], "'")
	}
	return all
}

// run runs "isopeak ARGUMENT... [< FILE]" in a copy of the inputs.
func (p program) run(line string) (outcome, error) {
	folder, err := os.MkdirTemp("", "compat")
	if err != nil {
		return outcome{}, err
	}
	defer os.RemoveAll(folder)
	if err := os.CopyFS(folder, os.DirFS(inputs)); err != nil {
		return outcome{}, err
	}

	line, piped, isPiped := strings.Cut(line, " < ")
	command := exec.Command(string(p), words(line)[1:]...)
	command.Dir = folder
	if isPiped {
		data, err := os.ReadFile(filepath.Join(inputs, piped))
		if err != nil {
			return outcome{}, err
		}
		command.Stdin = bytes.NewReader(data)
	}
	stdout, err := command.Output()
	var failure *exec.ExitError
	if err != nil && !errors.As(err, &failure) {
		return outcome{}, err
	}

	written, err := filesWritten(folder)
	return outcome{
		status:  fmt.Sprint("exit status ", command.ProcessState.ExitCode()),
		outputs: append([]txtar.File{{Name: "stdout", Data: stdout}}, written...),
	}, err
}

func filesWritten(folder string) (files []txtar.File, err error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		if _, err := os.Stat(filepath.Join(inputs, entry.Name())); err == nil {
			continue
		}
		text, err := readAsText(filepath.Join(folder, entry.Name()))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", entry.Name(), err)
		}
		files = append(files, txtar.File{Name: entry.Name(), Data: text})
	}
	return files, nil
}

// A server is a running "isopeak serve".
type server struct {
	command *exec.Cmd
	address string
}

func (p program) serve() (*server, error) {
	s := &server{command: exec.Command(string(p), "serve", "--addr", "127.0.0.1:0", "--quiet")}
	stdout, err := s.command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := s.command.Start(); err != nil {
		return nil, err
	}
	line, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		s.stop()
		return nil, fmt.Errorf("serve printed no address: %w", err)
	}
	s.address = strings.TrimRight(line, "/\r\n")
	return s, nil
}

func (s *server) stop() {
	_ = s.command.Process.Kill() // it may have ended already
	_ = s.command.Wait()
}

// ask sends "METHOD PATH [< FILE]", with the file as the body.
func (s *server) ask(line string) (outcome, error) {
	var body []byte
	var err error
	line, upload, hasUpload := strings.Cut(line, " < ")
	if hasUpload {
		body, err = os.ReadFile(filepath.Join(inputs, upload))
		if err != nil {
			return outcome{}, err
		}
	}
	method, path, _ := strings.Cut(line, " ")
	request, err := http.NewRequest(method, s.address+path, bytes.NewReader(body))
	if err != nil {
		return outcome{}, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return outcome{}, err
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)

	mediaType, _, _ := strings.Cut(response.Header.Get("Content-Type"), ";")
	outputs := []txtar.File{{Name: "body", Data: answer}}
	if mediaType == "image/svg+xml" && bytes.Contains(answer, []byte(pictureMarks[".svg"])) {
		outputs = []txtar.File{{Name: "body.svg", Data: []byte(anyPicture)}}
	}
	if response.Header.Get("Isopeak-Note") != "" {
		outputs = append(outputs, txtar.File{Name: "Isopeak-Note"}) // its wording is free
	}
	return outcome{status: fmt.Sprint(response.StatusCode, " ", mediaType), outputs: outputs}, err
}
