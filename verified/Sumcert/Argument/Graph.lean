import Std.Data.HashMap
import Sumcert.Basic.Assignment
import Sumcert.Basic.Require

/-!
# The vertices of an argument

A graph only grows. So whatever gives the right values to a later graph's vertices gives them to an
earlier one's too, and each fact is stated for all such values.
-/

namespace Sumcert

/-- Variables, each with the literal that is put for it. The first pair for a variable counts. -/
abbrev Move := List (Nat × Lit)

inductive Vertex where
  | input (rank : Nat)
  | conjunction (rank : Nat) (operands : List Lit)
  /-- The move is given by its number in the graph. -/
  | copy (rank : Nat) (original : Nat) (move : Nat)
  deriving DecidableEq, Hashable

@[inline] def Vertex.rank : Vertex → Nat
  | .input rank | .conjunction rank _ | .copy rank _ _ => rank

structure Graph (n : Nat) where
  vertices : Array Vertex
  numbers : Std.HashMap Vertex Nat := {}
  moves : Array Move := #[]
  moveNumbers : Std.HashMap Move Nat := {}

/-- The literal of the conjunction of no operands. -/
@[inline] def top (n : Nat) : Lit := .of (n + 1) true

namespace Graph

variable {n : Nat} {rank : Nat → Nat} {g g' g'' : Graph n}

/-- `u` is a vertex before `v`, of at most this rank. -/
def Before (g : Graph n) (v rank u : Nat) : Prop :=
  u < v ∧ ∃ vertex, g.vertices[u]? = some vertex ∧ vertex.rank ≤ rank

/-- The vertex may have the number `v`. -/
def Admits (g : Graph n) (rank : Nat → Nat) (v : Nat) : Vertex → Prop
  | .input r => r = rank v ∧ v ≤ n
  | .conjunction r operands => ∀ l ∈ operands, g.Before v r l.var
  | .copy r original k => g.Before v r original ∧
    ∃ move, g.moves[k]? = some move ∧ ∀ pair ∈ move, g.Before v (rank pair.1) pair.2.var

structure Valid (rank : Nat → Nat) (g : Graph n) : Prop where
  inputs : ∀ x, x ≤ n → g.vertices[x]? = some (.input (rank x))
  top : g.vertices[n + 1]? = some (.conjunction 0 [])
  admits : ∀ v vertex, g.vertices[v]? = some vertex → g.Admits rank v vertex
  numbers : ∀ (vertex : Vertex) v, g.numbers[vertex]? = some v → g.vertices[v]? = some vertex
  moveNumbers : ∀ (move : Move) k, g.moveNumbers[move]? = some k → g.moves[k]? = some move

structure Within (g g' : Graph n) : Prop where
  vertices : ∀ (v : Nat) vertex, g.vertices[v]? = some vertex → g'.vertices[v]? = some vertex
  moves : ∀ (k : Nat) move, g.moves[k]? = some move → g'.moves[k]? = some move

theorem Within.refl : g.Within g := ⟨fun _ _ => id, fun _ _ => id⟩

theorem Within.trans (h : g.Within g') (h' : g'.Within g'') : g.Within g'' :=
  ⟨fun v _ => h'.vertices v _ ∘ h.vertices v _, fun k _ => h'.moves k _ ∘ h.moves k _⟩

theorem Before.mono {v r u : Nat} (h : g.Before v r u) (within : g.Within g') : g'.Before v r u :=
  have ⟨lower, vertex, found, low⟩ := h
  ⟨lower, vertex, within.vertices _ _ found, low⟩

theorem Admits.mono {v : Nat} {vertex : Vertex} (h : g.Admits rank v vertex) (within : g.Within g') :
    g'.Admits rank v vertex := by
  cases vertex with
  | input => exact h
  | conjunction => exact fun l hl => (h l hl).mono within
  | copy =>
    have ⟨original, move, found, pairs⟩ := h
    exact ⟨original.mono within, move, within.moves _ _ found, fun p hp => (pairs p hp).mono within⟩

theorem before_end {u r : Nat} {vertex : Vertex} (found : g.vertices[u]? = some vertex)
    (low : vertex.rank ≤ r) : g.Before g.vertices.size r u :=
  ⟨by grind, vertex, found, low⟩

/-- The variables and TOP. Vertex 0 is never named. -/
def start (n : Nat) (rank : Nat → Nat) : Graph n :=
  { vertices := ((Array.range (n + 1)).map fun x => .input (rank x)).push (.conjunction 0 []) }

theorem start_valid : (start n rank).Valid rank where
  inputs x low := by
    simp [start, Array.getElem?_push, Nat.lt_succ_of_le low, Nat.ne_of_lt (Nat.lt_succ_of_le low)]
  top := by simp [start, Array.getElem_push]
  admits v vertex found := by
    simp only [start, Array.getElem?_push] at found
    split at found
    · cases found
      nofun
    · obtain ⟨low, rfl⟩ := Array.getElem?_eq_some_iff.mp found
      simpa [Admits, Nat.lt_succ_iff] using low
  numbers := by simp [start]
  moveNumbers := by simp [start]

/-- The number of a vertex, which is new unless the graph has an equal one. -/
def intern (g : Graph n) (vertex : Vertex) : Graph n × Nat :=
  match g.numbers[vertex]? with
  | some v => (g, v)
  | none =>
    let v := g.vertices.size
    ({ g with vertices := g.vertices.push vertex, numbers := g.numbers.insert vertex v }, v)

theorem intern_sound (valid : g.Valid rank) (vertex : Vertex)
    (admits : g.Admits rank g.vertices.size vertex) :
    let g' := (g.intern vertex).1
    g'.Valid rank ∧ g.Within g' ∧ g'.vertices[(g.intern vertex).2]? = some vertex := by
  rcases h : g.intern vertex with ⟨g', v⟩
  unfold intern at h
  split at h
  · cases h
    exact ⟨valid, .refl, valid.numbers _ _ ‹_›⟩
  · have within : g.Within g' := by cases h; exact ⟨by grind, fun _ _ => id⟩
    refine ⟨⟨fun x hx => within.vertices _ _ (valid.inputs x hx), within.vertices _ _ valid.top,
      fun u other found => Admits.mono ?_ within, ?_, ?_⟩, within, ?_⟩ <;> cases h
    · have := valid.admits u other
      grind
    · have := valid.numbers
      grind
    · exact valid.moveNumbers
    · simp

/-- The number of a move, which is new unless the graph has an equal one. -/
def internMove (g : Graph n) (move : Move) : Graph n × Nat :=
  match g.moveNumbers[move]? with
  | some k => (g, k)
  | none =>
    let k := g.moves.size
    ({ g with moves := g.moves.push move, moveNumbers := g.moveNumbers.insert move k }, k)

theorem internMove_sound (valid : g.Valid rank) (move : Move) :
    let g' := (g.internMove move).1
    g'.Valid rank ∧ g.Within g' ∧ g'.moves[(g.internMove move).2]? = some move := by
  rcases h : g.internMove move with ⟨g', k⟩
  unfold internMove at h
  split at h
  · cases h
    exact ⟨valid, .refl, valid.moveNumbers _ _ ‹_›⟩
  · have within : g.Within g' := by cases h; exact ⟨fun _ _ => id, by grind⟩
    cases h
    refine ⟨⟨valid.inputs, valid.top, fun u other found => (valid.admits u other found).mono within,
      valid.numbers, ?_⟩, within, by simp⟩
    have := valid.moveNumbers
    grind

/-- Each conjunction has the value that its operands give it. -/
def Fits (g : Graph n) (a : Assignment) : Prop :=
  ∀ v r operands, g.vertices[v]? = some (.conjunction r operands) → a v = operands.all a.lit

theorem Within.fits {a : Assignment} (within : g.Within g') (fits : g'.Fits a) : g.Fits a :=
  fun v r operands found => fits v r operands (within.vertices _ _ found)

theorem Valid.lit_top {a : Assignment} (valid : g.Valid rank) (fits : g.Fits a) :
    a.lit (Sumcert.top n) = true := by
  simp [Sumcert.top, fits _ _ _ valid.top]

end Graph

end Sumcert
