package choice

import (
	"context"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop/lcg"
	"github.com/shopgap/shopgap/shop"
)

// rules is the part of a Model for buffers, setups and a ban on swaps. For operations a and b that may share a machine:
//
//	rank[a]         orders those that can take no time, since their times would allow a circle
//	gone(a, b)      a is b or before it, and its job has moved on when b leaves
//	apart(a, b, i)  b starts no sooner than a's leaving plus their setup on machine i; for a = b, than its first setup
//	move[a]         the rank of the move from a to its job's next operation, among all moves
//	hands(a, b)     a's job moves out of a machine that blocks before b's moves in
//
// When b leaves a machine, at most as many operations as its buffer has places are b or before it, and not gone.
// A setup holds unless an operation is between the two that can make the way shorter.
type rules struct {
	// buffered is set if some buffer has places, and ranked if the order at one instant matters.
	buffered, setups, bansSwaps, ranked bool
	hasSetups                           []bool // by machine
	rank, move                          []lcg.Var
	// waiting has the terms of the row of each operation and option.
	waiting [][][]lcg.Both
}

const unranked lcg.Var = -1

func newRules(s *Shop) rules {
	features, n := s.Instance.Features(), len(s.Ops)
	r := rules{
		buffered: slices.ContainsFunc(s.Instance.Machines, func(m shop.Machine) bool { return m.Buffer.Limited && m.Buffer.Places > 0 }),
		setups:   features&shop.FeatureSetups != 0, bansSwaps: features&shop.FeatureNoSwaps != 0,
		ranked: features&(shop.FeatureSetups|shop.FeatureBuffers) != 0, rank: make([]lcg.Var, n), move: make([]lcg.Var, n),
	}
	for _, machine := range s.Instance.Machines {
		r.hasSetups = append(r.hasSetups, machine.Setups.Any())
	}
	for _, op := range s.Ops {
		r.waiting = append(r.waiting, make([][]lcg.Both, len(op.Options)))
	}
	return r
}

func (m *Model) blocks(machine int) bool {
	return m.shop.Instance.Machines[machine].Buffer == shop.Buffer{Limited: true}
}

// fills reports whether the job of an operation goes into a buffer with a limit and some places, if it runs on a machine.
func (m *Model) fills(a, machine int) bool {
	buffer := m.shop.Instance.Machines[machine].Buffer
	return buffer.Limited && buffer.Places > 0 && !m.shop.Ops[a].Last
}

func (m *Model) addRanks(a int) {
	m.rank[a], m.move[a] = unranked, unranked
	if m.ranked && m.shop.Ops[a].Shortest == 0 {
		m.rank[a] = m.NewInt(0, int64(len(m.rank)))
	}
	if m.bansSwaps && !m.shop.Ops[a].Last {
		m.move[a] = m.NewInt(0, int64(len(m.move)))
	}
}

// stillWaits is for two operations of a part that have more fixed units between them than the reach. It reports whether
// the plan has a's job still in the buffer when b leaves. If that job has moved on, it may add an edge that keeps this so.
func (m *Model) stillWaits(a, b, walls int) bool {
	if !m.buffered || m.shop.Distributed || !m.fills(a, m.plan.Machine[a]) || m.plan.Machine[a] != m.plan.Machine[b] {
		return false
	}
	waits := m.plan.Start[a+1] > m.plan.Leave[b]
	if !waits && !m.isFree(b) && (walls <= m.part.Reach+1 || m.plan.Start[a+1] > m.plan.Start[b]-m.shop.Horizon/int64(len(m.rank))) {
		m.AddEdge(m.onLine(a, m.plan.Machine[a]), m.start[a+1], m.leave[b], 0)
	}
	return waits
}

// addSequences adds what follows from each before, and then the rows of the buffers.
func (m *Model) addSequences(ctx context.Context) error {
	s := m.shop
	for k, p := range m.ordered {
		if m.setups && !s.Open {
			m.addCompany(p)
		}
		if !s.Distributed {
			m.addSequence(p)
		}
		for step := 0; s.Distributed && step < len(s.OnMachine); step++ {
			m.addSequence(pair{s.First[p.a] + step, s.First[p.b] + step, p.is})
		}
		if k%1024 == 1023 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	for b := 0; (m.buffered || m.setups) && b < len(s.Ops); b++ {
		m.addRules(pair{b, b, lcg.True})
		for o, terms := range m.waiting[b] {
			if len(terms) > 0 {
				m.AddAtMost(m.runs(b, o), terms, s.Instance.Machines[s.Ops[b].Options[o].Machine].Buffer.Places)
				m.waiting[b][o] = nil
			}
		}
	}
	return nil
}

// addCompany makes before(a, b) imply that the two are on one line. Otherwise a unit on another line could count as
// lying between two units, and excuse their setup.
func (m *Model) addCompany(p pair) {
	for o, on := range m.on[p.a] {
		m.AddClause(p.is.Not(), on.Not(), m.onLine(p.b, m.shop.line(p.a, o)))
	}
}

func (m *Model) addSequence(p pair) {
	m.AddEdge(p.is, m.leave[p.a], m.start[p.b], 0)
	if m.rank[p.a] != unranked && m.rank[p.b] != unranked {
		m.AddEdge(p.is, m.rank[p.a], m.rank[p.b], 1)
	}
	if m.buffered || m.setups || m.bansSwaps {
		m.addRules(p)
	}
}

// addRules adds the buffer, setup and swap constraints of each machine that p.a and p.b share. They may be one operation.
func (m *Model) addRules(p pair) {
	s, isGone, handsOn := m.shop, lcg.False, lcg.False
	for o, option := range s.Ops[p.b].Options {
		i, first := option.Machine, s.Ops[p.a].Option(option.Machine)
		if first < 0 || m.runs(p.b, o) == lcg.False || m.runs(p.a, first) == lcg.False {
			continue
		}
		if m.fills(p.a, i) && m.fills(p.b, i) {
			if isGone == lcg.False {
				isGone = m.newBool(gone, p.a, p.b, 0, 0)
				m.AddClause(isGone.Not(), p.is)
				m.AddEdge(isGone, m.start[p.a+1], m.leave[p.b], 0)
			}
			m.waiting[p.b][o] = append(m.waiting[p.b][o], lcg.Both{p.is, isGone.Not()})
		}
		if m.hasSetups[i] {
			m.addSetup(p, i, m.runs(p.b, o))
		}
		if job := s.Ops[p.b].Job; m.bansSwaps && m.blocks(i) && !s.Ops[p.a].Last && p.b > s.First[job] && s.Ops[p.a].Job != job {
			if handsOn == lcg.False {
				handsOn = m.newBool(hands, p.a, p.b, 0, 0)
				m.AddEdge(handsOn, m.move[p.a], m.move[p.b-1], 1)
			}
			m.AddClause(p.is.Not(), m.runs(p.b, o).Not(), m.runs(p.a, first).Not(), handsOn)
		}
	}
}

// addSetup requires the setup from p.a to p.b on a machine, if on says that p.b runs there. If the two are not
// neighbours, some c directly follows p.a. The setup's time then passes anyway, unless setup(a, c) + duration(c) is
// less than setup(a, b). So only such a c between the two excuses the setup.
func (m *Model) addSetup(p pair, machine int, on lcg.Bool) {
	s, setups := m.shop, m.shop.Instance.Machines[machine].Setups
	from, job := m.leave[p.a], s.Ops[p.a].Job
	if p.a == p.b {
		from, job = m.zero, -1
	}
	setup := setups.Time(job, s.Ops[p.b].Job)
	if setup == 0 {
		return
	}
	var shortcuts []lcg.Both
	for _, c := range s.OnMachine[machine] {
		if c == p.a || c == p.b || setups.Time(job, s.Ops[c].Job)+s.Duration(c, machine) >= setup {
			continue
		}
		between := lcg.Both{lcg.True, m.ahead(s.Unit(c), s.Unit(p.b))}
		if p.a != p.b {
			between[0] = m.ahead(s.Unit(p.a), s.Unit(c))
		}
		if between[0] != lcg.False && between[1] != lcg.False {
			shortcuts = append(shortcuts, between)
		}
	}
	isApart := m.newBool(apart, p.a, p.b, machine, 0)
	m.AddEdge(isApart, from, m.start[p.b], setup)
	m.AddUnless(lcg.Both{p.is, on}, isApart, shortcuts)
}
