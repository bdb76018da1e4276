// Package experiment is the folder in which bench keeps its runs, and from which report reads them.
//
//	experiment.json   the format's version, the settings, the variants and the methods
//	instances/        each variant as instance JSON, so that the folder needs no other file
//	runs/             logs with one JSON line for each finished run, each written by one process
//	proofs/           with Settings.Certificates, the best proof of each variant's bound
//	checkpoints/      one for each variant whose bound has had a long search
//	slurm/            the job arrays that were submitted, and their output
//
// Objectives and bounds are integers in the unit of their variant; see Variant.Value.
package experiment

import "time"

// Experiment is the content of a folder.
type Experiment struct {
	Dir      string
	Settings Settings
	// Variants and Methods are in the order in which they were first asked for.
	Variants []*Variant
	Methods  []*Method
	// Requests has what each command asked for, whether it is done or not.
	Requests []Request
	// Runs has each variant, method and seed at most once, sorted in that order.
	Runs []Run
	// Warnings tells of stored lines that could not be read. Their runs count as missing.
	Warnings []string
}

// Settings is what all runs of a folder share.
type Settings struct {
	// TimeLimit is the text of a Budget. Run.TimeLimit has its value.
	TimeLimit  string `json:"time_limit"`
	Iterations int    `json:"iterations"`
	Threads    int    `json:"threads"`
	// Problem has the flags that set the objective and the rules other than the buffers, by name.
	Problem map[string]string `json:"problem"`
	// BoundTime is the budget of the search for each variant's bound, written like
	// TimeLimit. It is empty if there is no such search.
	BoundTime string `json:"bound_time"`
	// Grace is how many seconds past its time limit an outside heuristic is stopped. It may change between commands.
	Grace float64 `json:"grace"`
	// Certificates says that a run stores a proof of its bound. Once set, it stays so.
	Certificates bool `json:"certificates,omitzero"`
}

// ProofTime returns how long writing and checking a proof may take after a search with a time limit.
func (s Settings) ProofTime(limit time.Duration) time.Duration {
	const writing, checking = 3, 20
	if !s.Certificates {
		return 0
	}
	return min(limit, 365*24*time.Hour) * (writing + checking)
}

// GraceTime returns Grace as a duration.
func (s Settings) GraceTime() time.Duration { return time.Duration(s.Grace * float64(time.Second)) }

// Method is one column of a comparison: a built-in method with its parameters, or an outside heuristic.
type Method struct {
	// Label is unique in a folder: "ig", or "ig d=4" for a point of a grid.
	Label string `json:"label"`
	Name  string `json:"name"`
	// Params has the parameters that were given, and Grid the names of those that Label shows.
	Params map[string]float64 `json:"params,omitempty"`
	Grid   []string           `json:"grid,omitempty"`
	// Solver, Model and Cold are the options of "milp".
	Solver string `json:"solver,omitempty"`
	Model  string `json:"model,omitempty"`
	Cold   bool   `json:"cold,omitzero"`
	// Command runs an outside heuristic, on instance files in the format Input.
	Command string `json:"command,omitempty"`
	Input   string `json:"input,omitempty"`
}

// Host is the machine and the program that made the runs of one log.
type Host struct {
	Name       string `json:"name"`
	CPU        string `json:"cpu"`
	Processors int    `json:"processors"`
	Platform   string `json:"platform"`
	Kernel     string `json:"kernel"`
	Shopgap    string `json:"shopgap"`
	Go         string `json:"go"`
	// Parallel is how many runs this process did at once.
	Parallel int       `json:"parallel"`
	Began    time.Time `json:"began"`
	// SlurmTask is "job_task" for a task of a job array.
	SlurmTask string `json:"slurm_task,omitempty"`
}
