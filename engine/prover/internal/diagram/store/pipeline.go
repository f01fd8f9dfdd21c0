package store

import (
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/prover/internal/system/team"
)

// A pipeline prepares the large gates on other cores, ahead of their rounds.
// Worker w takes every n-th gate from the w-th, so they arrive in sequence.
// The workers belong to a team, and help with the rounds while they wait.
type pipeline struct {
	team    *team.Team
	gates   []int // as the walk will reach them
	next    int
	workers []worker
	lent    *job
}

type worker struct{ ready, free chan *job }

const (
	// Below this many nodes, handing a gate over costs more than preparing it.
	leastPipelined = 1000
	// Preparing takes less time than the rounds, so further workers would only wait.
	mostWorkers = 3
)

func (s *Store) startPipeline(helpers int, memory int64) *pipeline {
	// A helper without a share of the widest level would only poll.
	helpers = min(helpers, s.Largest/(leastPipelined/2))
	p := &pipeline{team: team.New(helpers)}
	if helpers > 0 {
		p.gates = s.largeGates()
	}
	// Several jobs for each worker even out gates of different sizes, while they take little memory.
	const bytesPerNode, mostJobs, little = 100, 4, 64 << 20
	perJob := int64(bytesPerNode * (s.Largest + 1))
	jobs := int(min(memory/perJob, max(2, little/perJob), mostWorkers*mostJobs))
	workers := min(helpers, mostWorkers, len(p.gates), jobs/2)
	if workers == 0 {
		p.gates = nil
	}
	for first := range workers {
		w := worker{make(chan *job, mostJobs), make(chan *job, mostJobs)}
		for range min(jobs/workers, mostJobs) {
			w.free <- &job{}
		}
		p.workers = append(p.workers, w)
		p.team.Go(func() {
			l := s.newLoader()
			for i := first; i < len(p.gates); i += workers {
				j, ok := team.Receive(p.team, w.free)
				if !ok {
					return
				}
				l.prepare(j, p.gates[i])
				w.ready <- j
			}
		})
	}
	for range helpers - workers {
		p.team.Go(nil)
	}
	return p
}

// largeGates returns the gates with rounds that will get a claim and are worth handing over.
func (s *Store) largeGates() (gates []int) {
	claimed := make([]bool, len(s.Gates))
	for _, r := range s.Final {
		claimed[r.Gate()] = true
	}
	for _, side := range s.Sides {
		claimed[side.A.Gate()], claimed[side.B.Gate()] = true, true
	}
	for gate := len(s.Gates) - 1; gate > 0; gate-- {
		g := &s.Gates[gate]
		if !claimed[gate] || g.IsKnown() {
			continue
		}
		claimed[g.A.Gate()], claimed[g.B.Gate()] = true, true
		if g.Kind != plan.SumGate && g.Kind != plan.RestrictGate && s.nodes(g.A)+s.nodes(g.B) >= leastPipelined {
			gates = append(gates, gate)
		}
	}
	return gates
}

// nodes returns the size of a diagram that has been computed, or else 0.
func (s *Store) nodes(r plan.Ref) int {
	switch e := &s.entries[r.Gate()]; {
	case e.live != nil:
		return len(e.live.Nodes)
	case len(e.kept) > 0 && len(e.kept[0].Levels) > 0:
		return int(e.kept[0].Levels[len(e.kept[0].Levels)-1].End)
	}
	return 0
}

// take returns the job of a gate, or nil if that is not the pipeline's to
// prepare. The job that it returned before may no longer be used.
func (p *pipeline) take(gate int) *job {
	for p.next < len(p.gates) && p.gates[p.next] >= gate {
		if p.lent != nil {
			p.workers[(p.next-1)%len(p.workers)].free <- p.lent
		}
		p.lent = team.Await(p.workers[p.next%len(p.workers)].ready)
		p.next++
		if p.lent.gate == gate {
			return p.lent
		}
	}
	return nil
}
