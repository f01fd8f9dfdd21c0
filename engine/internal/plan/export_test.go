package plan

// Start is New with a budget.
var Start = start

// LowerLimits replaces the limits that keep numbers within 32 bits.
func (s *State) LowerLimits(gates, vertices int64) { s.maxGates, s.maxVertices = gates, vertices }

// SkipChains acts as if so many more chains had been tested, none with a literal.
func (s *State) SkipChains(n uint64) { s.propagation.chain += n }
