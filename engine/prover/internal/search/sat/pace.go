package sat

// A pace times the restarts and reductions. The search has two modes in turn.
// One restarts as soon as its clauses get worse, which suits refutations. The
// stable one seldom does, and returns to its longest assignment without a
// conflict, which suits finding models.
type pace struct {
	conflicts                     int64
	restartAt, switchAt, reduceAt int64 // counts of conflicts
	reductions                    int64
	recent, usual                 int64 // moving averages of the glue, times 2^20

	isStable      bool
	favoursStable bool
	period, run   int64 // Knuth's reluctant doubling, which yields the Luby sequence in run
	target        []Lit // by variable
	longest       int   // the assignment that gave the target
}

func newPace() pace { return pace{switchAt: firstSwitch, reduceAt: firstReduction, period: 1, run: 1} }

func (p *pace) favourStable() {
	p.isStable, p.favoursStable, p.restartAt, p.switchAt = true, true, stableUnit, stableFavour*firstSwitch
}

func (p *pace) learnt(glue int) {
	p.conflicts++
	p.recent += (int64(glue)<<20 - p.recent) / min(p.conflicts, recentSpan)
	p.usual += (int64(glue)<<20 - p.usual) / min(p.conflicts, usualSpan)
}

// reduced sets the next reduction, later if there is much to go through.
func (p *pace) reduced(words int) {
	p.reductions++
	p.reduceAt = p.conflicts + firstReduction + reductionGrowth*p.reductions + int64(words)/wordsPerConflict
}

func (p *pace) wantsRestart() bool {
	return p.conflicts > p.restartAt && (p.isStable || 100*p.recent > restartPercent*p.usual || p.conflicts >= p.switchAt)
}

func (p *pace) restarted() {
	p.restartAt = p.conflicts + 1
	if p.conflicts >= p.switchAt {
		p.isStable = !p.isStable
		p.switchAt = p.conflicts + p.modeLength()
		p.target, p.longest = p.target[:0], 0
	}
	if p.isStable {
		p.restartAt = min(p.conflicts+p.run*stableUnit, p.switchAt)
		p.run *= 2
		if p.period&-p.period < p.run {
			p.period, p.run = p.period+1, 1
		}
	}
}

// modeLength returns the conflicts for the mode that begins.
func (p *pace) modeLength() int64 {
	length := max(firstSwitch, p.conflicts/switchGrowth)
	switch {
	case p.favoursStable && p.isStable:
		return stableFavour * length
	case p.favoursStable || p.isStable:
		return length
	}
	return length + p.conflicts/switchGrowth
}

// restart takes back the decisions, except the assumed ones and those that would be made again.
func (s *Solver) restart(assumed int) {
	wasStable := s.pace.isStable
	s.pace.restarted()
	if s.scores != nil && s.pace.isStable != wasStable {
		s.reopen()
	}
	level := assumed
	if next := s.nextVariable(); next != end && !s.pace.isStable {
		for level < len(s.levels) && s.queue.isBefore(s.trail[s.levels[level]].variable(), next) {
			level++
		}
	}
	s.backtrack(level)
}

// noteTarget is called at a conflict.
func (s *Solver) noteTarget() {
	p := &s.pace
	if consistent := s.levels[len(s.levels)-1]; p.isStable && consistent > p.longest {
		s.spend((len(s.vars) - len(p.target) + consistent) / 8)
		for _, v := range s.vars[len(p.target):] {
			p.target = append(p.target, v.phase)
		}
		for _, l := range s.trail[:consistent] {
			p.target[l.variable()] = l
		}
		p.longest = consistent
	}
}
