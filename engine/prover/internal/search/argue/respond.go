package argue

import "slices"

// A response turns a move into functions of the earlier turns, so that it beats
// many moves of the opponent in place of one.
//
// It takes the variables one by one. Each answers for the vertices in which it
// is the last of them, as far as the move's success rests on those. It keeps
// its value where that gives them their values in the play, and flips
// elsewhere. So in the play the functions are the move, and a variable that has
// to copy an earlier one, or to equal a gate, does so everywhere.
type response struct {
	*turn
	cells   map[Lit]*cell // the vertices that depend on the move
	demands [][]Lit       // by the place of a variable
}

type cell struct {
	last     int       // the place of its last variable
	samples  [3]uint64 // its values with that one false, true and random, and all else random
	demanded bool
	images   [2]Lit // with the functions put in, and with the last variable as it is in the play
}

// respond returns a move that keeps a lemma false.
func (t *turn) respond(lemma []Lit) (move []Lit) {
	r := response{turn: t, cells: map[Lit]*cell{}, demands: make([][]Lit, len(t.vars))}
	for i, x := range t.vars {
		r.cells[x] = &cell{last: i, samples: [3]uint64{0, ^uint64(0), sample(x)}, images: [2]Lit{0, t.truth(t.holds(x))}}
	}
	for _, l := range lemma {
		r.demand(-l, len(t.vars))
	}
	for i, x := range t.vars {
		for j, l := range r.demands[i] {
			r.demands[i][j] = r.image(l, i)
		}
		keeps := t.and(r.demands[i]...)
		r.cells[x].images[0] = keeps
		if !t.holds(x) {
			r.cells[x].images[0] = -keeps
		}
		move = append(move, x, r.cells[x].images[0])
	}
	return move
}

// sample returns 64 values that look random.
func sample(x Lit) uint64 {
	z := uint64(x) * goldenRatio
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

func signed(samples uint64, l Lit) uint64 { return samples ^ uint64(int64(l)>>63) }

// cell returns nil for a literal that does not depend on the move.
func (r *response) cell(l Lit) *cell {
	if r.turnOf(l) < r.number {
		return nil
	}
	if c := r.cells[l.Var()]; c != nil {
		return c
	}
	c, operands := &cell{samples: [3]uint64{^uint64(0), ^uint64(0), ^uint64(0)}}, r.operands(l)
	r.spend(8 + 4*len(operands))
	for _, operand := range operands {
		if o := r.cell(operand); o != nil {
			c.last = max(c.last, o.last)
		}
	}
	for _, operand := range operands {
		o := r.cell(operand)
		for i := range c.samples {
			switch {
			case o == nil:
				c.samples[i] &= signed(sample(operand.Var()), operand)
			case o.last < c.last:
				c.samples[i] &= signed(o.samples[2], operand)
			default:
				c.samples[i] &= signed(o.samples[i], operand)
			}
		}
	}
	r.cells[l.Var()] = c
	return c
}

// demand notes that a literal has to stay true, for the sake of a vertex whose last variable is above.
func (r *response) demand(l Lit, above int) {
	c := r.cell(l)
	if c == nil {
		return
	}
	if c.last < above {
		r.demands[c.last] = append(r.demands[c.last], l)
	}
	if c.demanded || signed(c.samples[0], l)|signed(c.samples[1], l) == ^uint64(0) {
		return // its last variable can see to it alone
	}
	c.demanded = true
	var reason Lit
	for _, operand := range r.operands(l) {
		switch {
		case l > 0:
			r.demand(operand, c.last)
		case !r.holds(operand) && (reason == 0 || r.cell(operand) == nil):
			reason = -operand
		}
	}
	if reason != 0 {
		r.demand(reason, c.last)
	}
}

// image returns a literal with the functions put in, except for the variable at a place.
func (r *response) image(l Lit, place int) Lit {
	c := r.cell(l)
	if c == nil {
		return l
	}
	image := &c.images[0]
	if c.last == place {
		image = &c.images[1]
	}
	if *image == 0 {
		operands := slices.Clone(r.operands(l))
		for i, operand := range operands {
			operands[i] = r.image(operand, place)
		}
		*image = r.and(operands...)
	}
	return image.WithSignOf(l)
}
