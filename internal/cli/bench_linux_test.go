package cli_test

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"

	"github.com/shopgap/shopgap/internal/study/experiment"
)

// eventually waits for a condition. Its limit only keeps a broken test from hanging.
func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("waited in vain until " + what)
		}
	}
}

func runBench(t *testing.T, status int, args ...string) string {
	t.Helper()
	return shopgap(t, status, append([]string{"bench"}, args...)...)
}

// storedRuns counts the whole lines of the logs themselves, since the loader would hide a run that is there twice.
func storedRuns(t *testing.T, dir string) map[string]int {
	t.Helper()
	logs, err := os.ReadDir(filepath.Join(dir, "runs"))
	if err != nil && !os.IsNotExist(err) {
		t.Fatal(err)
	}
	line := regexp.MustCompile(`(?m)^\{("instance":"[^"]*","buffer":"[^"]*","method":"[^"]+","seed":\d+),.*\n`)
	counts := map[string]int{}
	for _, log := range logs {
		content, err := os.ReadFile(filepath.Join(dir, "runs", log.Name()))
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range line.FindAllSubmatch(content, -1) {
			counts[string(match[1])]++
		}
	}
	return counts
}

// expectEachRunOnce also checks every stored schedule.
func expectEachRunOnce(t *testing.T, dir string, want int) *experiment.Experiment {
	t.Helper()
	for run, count := range storedRuns(t, dir) {
		if count != 1 {
			t.Errorf("%s is stored %d times", run, count)
		}
	}
	e, err := experiment.Load(dir)
	if err != nil || len(e.Runs) != want || len(storedRuns(t, dir)) != want || len(e.Warnings) > 0 {
		t.Fatalf("got %v and %+v, want %d runs", err, e, want)
	}
	for _, run := range e.Runs {
		inst, err := e.Instance(run.Variant)
		if err != nil {
			t.Fatal(err)
		}
		schedule, err := run.Solution.Schedule(inst)
		if run.Failure != nil || err != nil || len(inst.Check(schedule)) > 0 || inst.Value(schedule) != run.Objective {
			t.Errorf("%s: failure %v, error %v, or not the schedule of %d", &run, run.Failure, err, run.Objective)
		}
	}
	return e
}

// gatedHeuristic is for 20 jobs. While the file dir/gate-SEED exists, it writes its process and Slurm task there and hangs.
func gatedHeuristic(t *testing.T, seeds ...int) (flag string, gate func(seed int) string) {
	dir := t.TempDir()
	gate = func(seed int) string { return filepath.Join(dir, "gate-"+strconv.Itoa(seed)) }
	for _, seed := range seeds {
		if err := os.WriteFile(gate(seed), nil, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return fmt.Sprintf(`--heuristic=gated=g='%s'/gate-{seed}; if [ -f "$g" ]; then echo $$ ${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID >"$g"; exec sleep 300; fi; seq -s ' ' 20`, dir), gate
}

// passGate waits for a run to hang at the gate, and opens it for later runs. It returns what the run wrote.
func passGate(t *testing.T, gate string) []string {
	t.Helper()
	var content []byte
	eventually(t, "a run reaches "+gate, func() bool {
		content, _ = os.ReadFile(gate)
		return bytes.HasSuffix(content, []byte("\n"))
	})
	if err := os.Remove(gate); err != nil {
		t.Fatal(err)
	}
	return strings.Fields(string(content))
}

func TestExperimentKilledTwiceEndsWithEveryRunOnce(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "exp")
	heuristic, gate := gatedHeuristic(t, 2, 4, 6)
	args := []string{"ta001-ta003", "--dir", dir, "--methods", "neh,ig", "--iterations", "20", "--runs", "7", "--time-limit", "5m", "--parallel", "1", heuristic}
	for k, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGKILL, syscall.SIGINT} {
		var stderr bytes.Buffer
		command := exec.Command("shopgap", append([]string{"bench"}, args...)...)
		command.SysProcAttr, command.Stderr = &syscall.SysProcAttr{Setpgid: true}, &stderr
		if err := command.Start(); err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = command.Process.Kill() })
		seed := 2 * (k + 1)
		inFlight := passGate(t, gate(seed))[0]
		if out := runBench(t, 3, args...); !strings.Contains(out, "another bench is working") {
			t.Errorf("a second command says: %s", out)
		}
		if err := syscall.Kill(-command.Process.Pid, signal); err != nil {
			t.Fatal(err)
		}
		_ = command.Wait()
		if signal == syscall.SIGINT && (command.ProcessState.ExitCode() != 3 || !strings.Contains(stderr.String(), "interrupted; 18 of 34 are stored")) {
			t.Errorf("after Ctrl-C: %v, %s", command.ProcessState, &stderr)
		}
		eventually(t, "the heuristic in flight is gone", func() bool { _, err := os.Stat("/proc/" + inFlight); return err != nil })
		if got, want := len(storedRuns(t, dir)), 9*(seed-1)+2; got != want {
			t.Errorf("%d runs are stored at seed %d, want %d", got, seed, want)
		}
	}
	runBench(t, 0, args...)
	expectEachRunOnce(t, dir, 3*3*7)
}

func TestFullDiskLosesOnlyTheRunInFlight(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "exp")
	args := []string{"ta001", "--dir", dir, "--methods", "neh", "--runs", "100", "--parallel", "2"}
	// A limit on the size of files fails a write halfway, as a full disk does.
	out, err := exec.Command("sh", append([]string{"-c", `ulimit -f 20 && exec shopgap bench "$@"`, "sh"}, args...)...).CombinedOutput()
	told := regexp.MustCompile(`storing a run: .*; (\d+) of 101 are stored`).FindSubmatch(out)
	if err == nil || told == nil {
		t.Fatalf("got %v:\n%s", err, out)
	}
	if stored := len(storedRuns(t, dir)); stored == 0 || string(told[1]) != strconv.Itoa(stored+1) {
		t.Errorf("%d runs and a bound are stored, but it says: %s", stored, out)
	}
	runBench(t, 0, args...)
	expectEachRunOnce(t, dir, 100)
}

func TestProcessorTimeIsEachRunsOwn(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "exp")
	runBench(t, 0, "ta011", "--dir", dir, "--methods", "ig", "--iterations", "20000", "--time-limit", "5m", "--runs", "2", "--parallel", "2")
	for _, run := range expectEachRunOnce(t, dir, 2).Runs {
		// One thread cannot use more processor time than wall time. A neighbour's share would double it.
		if run.CPUSeconds <= 0 || run.CPUSeconds > 1.3*run.Seconds+0.02 || len(run.Curve) < 2 || run.Host.Parallel != 2 {
			t.Errorf("got %+v on %+v", run, run.Host)
		}
	}
}

func TestBenchShowsABarOnATerminal(t *testing.T) {
	t.Setenv("TERM", "xterm")
	command := exec.Command("shopgap", "bench", "ta051", "--dir", t.TempDir(), "--methods", "neh,ig", "--time-limit", "1h", "--parallel", "1", "--heuristic", "bad=false")
	terminal, err := pty.StartWithSize(command, &pty.Winsize{Rows: 24, Cols: 100})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _, _ = command.Process.Kill(), terminal.Close() }()
	defer time.AfterFunc(2*time.Minute, func() { _ = command.Process.Kill() }).Stop()
	bar := regexp.MustCompile(`2 of 4 \[=+>-+\] 1 h 59 min left`)
	var screen []byte
	for chunk := make([]byte, 4096); !bar.Match(screen); {
		size, err := terminal.Read(chunk)
		screen = append(screen, chunk[:size]...)
		if err != nil {
			t.Fatalf("%v, after:\n%s", err, screen)
		}
	}
	if _, err := terminal.WriteString("\x03"); err != nil {
		t.Fatal(err)
	}
	rest, _ := io.ReadAll(terminal) // a terminal ends with an error
	if err := command.Wait(); err == nil || !bytes.Contains(rest, []byte("interrupted; 2 of 4 are stored")) {
		t.Errorf("%v, after Ctrl-C:\n%s", err, rest)
	}
}
