package shop

// Rule names one rule of the model.
type Rule string

// The rules that a schedule can break.
const (
	// RuleComplete: every operation has times, and a sequence holds every job once.
	RuleComplete Rule = "complete"
	// RuleTimes: start is not negative, end = start + duration, and leave >= end.
	RuleTimes Rule = "times"
	// RuleMachine: a machine is held by one operation at a time.
	RuleMachine Rule = "machine"
	// RuleRoute: an operation starts after the job left the machine before.
	RuleRoute Rule = "route"
	// RuleBuffer: a buffer holds no more jobs than it has places.
	RuleBuffer Rule = "buffer"
	// RuleLast: a job leaves at the end of its last operation.
	RuleLast Rule = "last-operation"
	// RuleNoWait: a no-wait job starts each operation at the end of the one before.
	RuleNoWait Rule = "no-wait"
	// RulePermutation: a flow shop keeps one order of the jobs on all machines.
	RulePermutation Rule = "permutation"
	// RuleLevel: a machine finishes one level before it starts the next.
	RuleLevel Rule = "level"
	// RuleRelease: a job starts no earlier than its release date.
	RuleRelease Rule = "release"
	// RuleSetup: between two neighbours on a machine, and before its first job, there is time for the setup.
	RuleSetup Rule = "setup"
	// RuleNoIdle: a no-idle machine makes no pause.
	RuleNoIdle Rule = "no-idle"
	// RuleSwap: where swaps are banned, no jobs change places in a circle.
	RuleSwap Rule = "swap"
	// RuleChoice: an operation runs on one of its machines, and a job in one of the factories.
	RuleChoice Rule = "choice"
	// RuleDeadlock: some schedule keeps the machine orders that are given.
	RuleDeadlock Rule = "deadlock"
	// RuleObjective: the objective that a file claims is that of its schedule.
	RuleObjective Rule = "objective"
)

// Violation is one place where a schedule breaks a rule.
type Violation struct {
	Rule Rule
	// Jobs holds the indices of the jobs involved.
	Jobs []int
	// Machine and Time say where and when. Machine is -1 if the violation
	// has neither, as under RuleComplete.
	Machine int
	Time    int64
	// Message says all of this in plain words, with the user's names and unit.
	// Its wording may change.
	Message string
}

// String returns the message.
func (v Violation) String() string { return v.Message }
