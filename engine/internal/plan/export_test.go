package plan

// LeaveWork uses up all but n units, so that a test can reach the limit quickly.
func (s *State) LeaveWork(n int64) { s.work = maxWork - n }

// WorkLeft returns the units that the rest of the plan may take.
func (s *State) WorkLeft() int64 { return maxWork - s.work }
