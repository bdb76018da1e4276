package kernel

// Term is what a Scorer needs to know of one machine at one node.
type Term struct {
	// Ready is when the machine is free for the next job.
	Ready int32
	// After is the least time from that job's start on the machine to the end.
	After int32
	// Weight is what one unit of the job's end on the machine adds to its score.
	Weight int32
}

// Query asks a Scorer about one node of a beam search.
type Query struct {
	Terms       []Term // by machine
	BoundWeight int32
	// Only jobs with a bound below Limit and a score below Cutoff are wanted.
	Limit, Cutoff int32
}

// Scorer rates every job as the next one after a partial order. With start(i) and
// end(i) for the job's times on machine i:
//
//	bound = max over i of start(i) + After(i)
//	score = Offsets[job] + BoundWeight*bound + sum over i of Weight(i)*end(i)
//
// The caller scales times and weights so that this fits 32 bits.
type Scorer struct {
	// Offsets is set by the caller, and Scores by Score. Both are by job.
	Offsets, Scores []int32
	// Wanted has bit job%8 of byte job/8 set by Score for each job that is wanted.
	// It is padded to whole 64-bit words, and bits past the last job mean nothing.
	Wanted []uint8

	p     [][]int32
	code  scoreRoutine
	times []int32 // p by block of lanes, machine and lane
}

// NewScorer returns a scorer for one goroutine.
func NewScorer(level Level, p [][]int32) *Scorer {
	jobs, machines, padded := len(p), len(p[0]), 64*blocksOf(len(p), 64)
	s := &Scorer{p: p, Offsets: aligned[int32](padded)[:jobs], Scores: aligned[int32](padded)[:jobs], Wanted: aligned[uint8](padded / 8)}
	if level == Scalar {
		return s
	}
	s.code = scoreRoutineFor(level)
	lanes := s.code.lanes
	s.times = aligned[int32](blocksOf(jobs, lanes) * lanes * machines)
	for j, row := range p {
		for i, duration := range row {
			s.times[(j/lanes*machines+i)*lanes+j%lanes] = duration
		}
	}
	return s
}

// Score fills Scores and Wanted.
func (s *Scorer) Score(q *Query) {
	if s.times == nil {
		s.scorePlain(q)
		return
	}
	terms := q.Terms[:len(s.p[0])]
	s.code.score(&s.times[0], &terms[0].Ready, &s.Offsets[0], &s.Scores[0], &s.Wanted[0],
		blocksOf(len(s.p), s.code.lanes), len(terms), q.BoundWeight, q.Limit, q.Cutoff)
}

// scorePlain is the twin of the vector code.
func (s *Scorer) scorePlain(q *Query) {
	clear(s.Wanted)
	for job, row := range s.p {
		var time, bound int32
		score := s.Offsets[job]
		for i, term := range q.Terms[:len(row)] {
			time = max(time, term.Ready)
			bound = max(bound, time+term.After)
			time += row[i]
			score += term.Weight * time
		}
		s.Scores[job] = score + q.BoundWeight*bound
		if bound < q.Limit && s.Scores[job] < q.Cutoff {
			s.Wanted[job/8] |= 1 << (job % 8)
		}
	}
}
