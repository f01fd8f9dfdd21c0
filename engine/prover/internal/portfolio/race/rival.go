package race

// A Rival competes with all entrants together. It has the last turn of each
// round, and is told the work that they have had up to there, apart from what
// they got for being near their end. They all wait during that turn,
// so it may use every thread. It leaves with the last of them.
type Rival func(work int64) (won bool)

// rivalsTurn returns the place in the sequence of the rival's next turn.
func (r *race) rivalsTurn() int64 { return r.turnOf(r.rivalsRound, len(r.clocks)) }

// rivalIsNext reports whether all turns before the rival's are over, and it is still wanted.
func (r *race) rivalIsNext() bool {
	if r.Rival == nil || r.overtaken(r.rivalsTurn()) {
		return false
	}
	anyLeft := false
	for _, c := range r.clocks {
		if c.round > r.rivalsRound {
			anyLeft = true
		} else if !c.finished {
			return false
		}
	}
	return anyLeft
}

// takeRivalsTurn is called with the mutex held.
func (r *race) takeRivalsTurn() {
	var work int64
	for _, c := range r.clocks {
		work += c.workByRound[min(r.rivalsRound, len(c.workByRound)-1)]
	}
	r.floor.Lock()
	defer r.floor.Unlock()
	if r.Rival(work) {
		r.win(RivalWon, r.rivalsTurn())
	}
	r.rivalsRound++
}

// waitForFloor returns once nobody is using all threads.
func (r *race) waitForFloor() {
	r.floor.RLock()
	r.floor.RUnlock() //nolint:staticcheck // the wait is the purpose
}
