package main

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
)

//go:embed peer.py
var peerSource string

// peer is a Python process that solves the same matrices.
type peer struct {
	command *exec.Cmd
	input   io.WriteCloser
	output  *json.Decoder
}

type reply struct {
	Seconds float64
	Answers [][]float64
	About   string
}

// onOneThread prepares to run a Python program.
func onOneThread(python, source string, args ...string) *exec.Cmd {
	command := exec.Command(python, append([]string{"-c", source}, args...)...)
	// A forced core type would hold OpenBLAS to slower code than it picks itself.
	command.Env = append(slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "OPENBLAS_") }),
		"OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1", "MKL_NUM_THREADS=1", "VECLIB_MAXIMUM_THREADS=1")
	command.Stderr = os.Stderr
	return command
}

//go:embed jobs.py
var jobsSource string

// peerJob has Python do one whole job.
func peerJob(python, job, argument string) (answer reply, err error) {
	output, err := onOneThread(python, jobsSource, job, argument).Output()
	if err != nil {
		return answer, fmt.Errorf("the peer's job %q failed; is dev/bench/requirements.txt installed for this Python? (%w)", job, err)
	}
	return answer, json.Unmarshal(output, &answer)
}

func startPeer(python string) (*peer, error) {
	command := onOneThread(python, peerSource)
	input, err := command.StdinPipe()
	if err != nil {
		return nil, err
	}
	output, err := command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	return &peer{command, input, json.NewDecoder(output)}, command.Start()
}

func (p *peer) solve(name string, r rates) (answer reply, err error) {
	err = json.NewEncoder(p.input).Encode(map[string]any{"peer": name, "births": r.births, "survival": r.survival, "counts": r.counts, "matrices": r.matrices})
	if err == nil {
		err = p.output.Decode(&answer)
	}
	if err != nil {
		err = fmt.Errorf("%s did not answer; is dev/bench/requirements.txt installed for this Python? (%w)", name, err)
	}
	return answer, err
}

func (p *peer) stop() {
	_ = p.input.Close()
	_ = p.command.Wait()
}
