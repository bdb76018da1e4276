package cli_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/shopgap/shopgap/internal/search/checkpoint"
)

// shopgap expects an exit status, and returns both streams.
func shopgap(t *testing.T, status int, args ...string) string {
	t.Helper()
	command := exec.Command("shopgap", args...)
	out, err := command.CombinedOutput()
	if command.ProcessState.ExitCode() != status {
		t.Fatalf("%q: %v, want exit status %d:\n%s", args, err, status, out)
	}
	return string(out)
}

// awaitState returns the first state of a checkpoint for which a condition holds.
func awaitState(t *testing.T, dir, what string, holds func(*checkpoint.State) bool) (state *checkpoint.State) {
	t.Helper()
	eventually(t, what, func() bool {
		var err error
		if state, err = checkpoint.ReadAny(dir); err != nil {
			t.Fatal(err)
		}
		return state.Record() != nil && holds(state)
	})
	return state
}

func TestEachSignalLeavesACheckpoint(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "run")
	var work float64
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGTERM, syscall.SIGUSR1, syscall.SIGXCPU} {
		command := exec.Command("shopgap", "solve", "ta051", "--threads", "1", "--time-limit", "5m", "--checkpoint", dir, "--interval", "50ms")
		startGroup(t, command)
		before := awaitState(t, dir, "it has saved a pass", func(s *checkpoint.State) bool {
			l := s.Ledgers["branch-and-bound"]
			return s.Work > work && l != nil && l.Held(0) > 0
		})
		signalGroup(t, command, signal)
		err, killed := command.Wait(), signal == syscall.SIGKILL
		after := awaitState(t, dir, "it is read", func(*checkpoint.State) bool { return true })
		if (err != nil) != killed || (len(after.Tasks) > 0) != killed || after.Record().Best.Value < before.Record().Best.Value {
			t.Fatalf("after %v: %v, with the tasks %v", signal, err, after.Tasks)
		}
		work = after.Work
	}
}

func TestAFullDiskKeepsTheCheckpointAndTheResult(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "run")
	args := []string{"solve", "ta051", "--time-limit", "300ms", "--checkpoint", dir}
	shopgap(t, 0, args...)
	before, _ := os.ReadFile(filepath.Join(dir, "state"))
	full := exec.Command("sh", append([]string{"-c", `ulimit -f 2 && exec shopgap "$@"`, "sh"}, args...)...)
	out, _ := full.CombinedOutput()
	expectText(t, string(out), "lower bound", "file too large. It is as it was at the last save")
	if after, _ := os.ReadFile(filepath.Join(dir, "state")); full.ProcessState.ExitCode() != 3 || !bytes.Equal(before, after) {
		t.Errorf("%v, and the state has gone from %d to %d bytes", full.ProcessState, len(before), len(after))
	}
	shopgap(t, 0, args...)
}

func TestBenchResumesTheSearchForABound(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "exp")
	args := []string{"bench", "ta051", "--dir", dir, "--methods", "neh", "--parallel", "1", "--bound-time", "1h"}
	var last *checkpoint.State
	for range 2 {
		command := exec.Command("shopgap", args...)
		startGroup(t, command)
		var folders []string
		eventually(t, "it has a checkpoint", func() bool {
			folders, _ = filepath.Glob(filepath.Join(dir, "checkpoints", "*"))
			return len(folders) == 1
		})
		first := awaitState(t, folders[0], "it works on a pass", func(s *checkpoint.State) bool {
			l := s.Ledgers["branch-and-bound"]
			return l != nil && l.Held(0) > 0 && (last != nil || l.Nodes > 0)
		})
		if last != nil && (first.Spent <= last.Spent || first.Ledgers["branch-and-bound"].Thresholds.Nodes < last.Ledgers["branch-and-bound"].Thresholds.Nodes) {
			t.Errorf("the second search has begun anew, after %v", last.Spent)
		}
		signalGroup(t, command, syscall.SIGINT)
		_ = command.Wait() // it was interrupted
		last = awaitState(t, folders[0], "it has left", func(s *checkpoint.State) bool { return len(s.Tasks) == 0 })
	}
}

func TestSlurmTakesOverFromACancelledTask(t *testing.T) {
	startSlurm(t)
	dir := filepath.Join(t.TempDir(), "it's 100%j $HOME")
	proof := filepath.Join(t.TempDir(), "proof")
	args := []string{"solve", "ta017", "--checkpoint", dir, "--slurm", "--tasks", "2", "--time-limit", "10m", "--certificate", proof}
	expectText(t, shopgap(t, 3, append(args, "--partition", "nowhere")...), "invalid partition")
	t.Setenv("SHOPGAP_KERNEL", "scalar") // it gives the test time
	job := regexp.MustCompile(`submitted job (\d+): 2 tasks`).FindStringSubmatch(shopgap(t, 0, append(args, "--wait=false")...))
	t.Setenv("SHOPGAP_KERNEL", "")
	awaitState(t, dir, "both tasks have a part", func(s *checkpoint.State) bool {
		l := s.Ledgers["branch-and-bound"]
		return l != nil && l.Held(0) > 0 && l.Held(1) > 0
	})
	slurmCommand(t, "scancel", job[1]+"_0")
	out := shopgap(t, 0, args...)
	expectText(t, out, "so nothing is submitted", "optimal", "certified    1484")
	expectText(t, shopgap(t, 0, "check", "ta017", proof), "1484")
	if again := shopgap(t, 0, slices.Delete(args, len(args)-2, len(args))...); strings.Contains(again, "submitted") {
		t.Errorf("a solved checkpoint gives:\n%s", again)
	}
}
