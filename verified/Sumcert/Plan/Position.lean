import Sumcert.Game.Strategy
import Sumcert.Plan.Circuit
import Sumcert.Plan.Clause
import Sumcert.Plan.Valid

/-!
# The invariant

A `Position` is what a plan's state means, without its data structures. `Tracks` says how it is
tied to the problem: this is the invariant of docs/soundness.md, with the weaker one for
refutations and those for witnesses.
-/

namespace Sumcert

/-- What no step changes. -/
structure Context where
  problem : Problem
  weights : Weights
  outermost : Nat
  valid : problem.Valid
  fit : weights.Fit problem
  outermost_eq : outermost = problem.outermost

abbrev Context.Counting (c : Context) : Prop := c.problem.question = .count

abbrev Context.Deciding (c : Context) : Prop := c.problem.question = .decide

theorem Context.counting_or_deciding (c : Context) : c.Counting ∧ c.outermost = 0 ∨ c.Deciding := by
  cases h : c.problem.question <;> simp [Counting, Deciding, c.outermost_eq, Problem.outermost, h]

theorem Context.Counting.not_deciding {c : Context} (h : c.Counting) : ¬ c.Deciding := by
  simp [Deciding, h]

/-- Whether a witness assigns the variable. -/
@[inline] def Context.isOutermost (c : Context) (x : Nat) : Bool := c.problem.rank x == c.outermost

/-- The ranks of the game that is left once a witness has been played. -/
def Context.freeze (c : Context) (rank : Nat → Nat) (x : Nat) : Nat :=
  if c.isOutermost x then 0 else rank x

/-- A literal, and the clauses that must hold for a witness to take it. -/
abbrev Repair := Lit × List Clause

/-- Makes the repairs, the newest first. -/
def mend : List Repair → Assignment → Assignment
  | [], a => a
  | (l, guards) :: older, a => mend older (if guards.all a.clause then a.set l.var l.sign else a)

structure Position where
  rank : Nat → Nat
  fixed : Nat → Option Bool
  summed : Nat → Bool
  /-- The Boolean factors, with the fixed literals put in. -/
  goal : Assignment → Prop
  /-- The product of the integer factors, likewise. -/
  product : Assignment → Int
  repairs : List Repair
  onlyTrue : Bool
  onlyFalse : Bool
  eliminated : Bool

open Classical in
noncomputable def indicator (p : Prop) : Int := if p then 1 else 0

theorem indicator_pos {p : Prop} (h : p) : indicator p = 1 := if_pos h

theorem indicator_neg {p : Prop} (h : ¬ p) : indicator p = 0 := if_neg h

/-- The weights of a variable that a sum passes over. -/
def skipped (value : Bool) : Int := if value then 0 else 1

namespace Position

/-- With these weights, a sum over all variables is one over the open variables. -/
def weight (p : Position) (W : Weights) (x : Nat) : Bool → Int :=
  if p.rank x ≠ 0 ∨ p.summed x then skipped
  else fun value => if p.fixed x = some (!value) then 0 else W.of x value

theorem weight_congr {p q : Position} {x : Nat} (W : Weights) (rank : p.rank x = 0 ↔ q.rank x = 0)
    (fixed : p.fixed x = q.fixed x) (summed : p.summed x = q.summed x) : p.weight W x = q.weight W x := by
  simp only [weight, ne_eq, rank, fixed, summed]

noncomputable def term (p : Position) (a : Assignment) : Int :=
  p.product a * indicator (Wins p.rank p.goal a)

/-- The value V. -/
noncomputable def value (p : Position) (c : Context) : Int :=
  weightedSum (p.weight c.weights) p.term c.problem.variables .allFalse

def HasModel (p : Position) : Prop := ∃ start, Wins p.rank p.goal start

/-- The position with one more factor. -/
@[reducible] def times (p : Position) (holds : Assignment → Prop) (weight : Assignment → Int) : Position :=
  { p with goal := fun a => p.goal a ∧ holds a, product := fun a => p.product a * weight a }

/-- The position with one more Boolean factor. -/
@[reducible] def and (p : Position) (holds : Assignment → Prop) : Position :=
  { p with goal := fun a => p.goal a ∧ holds a }

end Position

/-- Only `hoist` changes a rank: it lowers an existential one, and to 0 only when counting. -/
def Context.RanksFit (c : Context) (rank : Nat → Nat) : Prop :=
  ∀ x, rank x = c.problem.rank x ∨ Existential (c.problem.rank x) ∧ rank x ≤ c.problem.rank x
    ∧ (Existential (rank x) ∨ rank x = 0 ∧ c.Counting)

/-- The formula is true after the outermost moves that the position makes of `start`. -/
def Context.WinsAfter (c : Context) (p : Position) (start : Assignment) : Prop :=
  Wins (c.freeze c.problem.rank) (c.problem.holds · = true) (mend p.repairs (start.under p.fixed))

/-- `drops` says that all the plan's drop claims are true. -/
structure Tracks (c : Context) (drops : Prop) (p : Position) : Prop where
  ranks : c.RanksFit p.rank
  value : c.Counting → drops → p.value c = c.problem.total c.weights.of
  model : (c.Deciding → p.onlyTrue = false) → (∃ a, c.problem.isTrue a = true) → p.HasModel
  truth : c.Deciding → drops → p.onlyFalse = false → p.HasModel → ∃ a, c.problem.isTrue a = true
  wins : Existential c.outermost → p.eliminated = false → drops → p.onlyFalse = false →
    ∀ start, Wins (c.freeze p.rank) p.goal start → c.WinsAfter p start
  loses : Universal c.outermost → p.eliminated = false → p.onlyTrue = false →
    ∀ start, c.WinsAfter p start → Wins (c.freeze p.rank) p.goal start

/-- The ranks of a game that the invariant speaks of: some may be 0 for the sake of a witness. -/
def Context.Views (c : Context) (eliminated : Bool) (rank ρ : Nat → Nat) : Prop :=
  ∀ x, ρ x = rank x ∨ ρ x = 0 ∧ eliminated = false ∧ c.isOutermost x = true

theorem Context.views_self (c : Context) (eliminated : Bool) (rank : Nat → Nat) :
    c.Views eliminated rank rank := fun _ => .inl rfl

theorem Context.views_freeze (c : Context) {eliminated : Bool} (h : eliminated = false) (rank : Nat → Nat) :
    c.Views eliminated rank (c.freeze rank) := by
  intro x; unfold freeze; split <;> simp [*]

namespace Tracks

variable {c : Context} {drops : Prop} {p q : Position}

/-- Setting a flag only gives something up. -/
theorem flag (h : Tracks c drops p) (onlyTrue onlyFalse eliminated : Bool) :
    Tracks c drops { p with
      onlyTrue := p.onlyTrue || onlyTrue, onlyFalse := p.onlyFalse || onlyFalse
      eliminated := p.eliminated || eliminated } where
  ranks := h.ranks
  value := h.value
  model off := h.model (by grind)
  truth deciding d off := h.truth deciding d (by grind)
  wins outer kept d off := h.wins outer (by grind) d (by grind)
  loses outer kept off := h.loses outer (by grind) (by grind)

/-- A step that changes the Boolean factors, but not who wins. -/
theorem regoal (h : Tracks c drops p) (goal : Assignment → Prop) (eliminates : Bool)
    (same : ∀ ρ, c.Views (p.eliminated || eliminates) p.rank ρ →
      ∀ start, Wins ρ goal start ↔ Wins ρ p.goal start) :
    Tracks c drops { p with goal, eliminated := p.eliminated || eliminates } := by
  have plain := same _ (c.views_self _ _)
  refine ⟨h.ranks, fun counting d => ?_, fun off model => ?_, fun deciding d off model => ?_,
    fun outer kept d off start won => ?_, fun outer kept off start won => ?_⟩
  · rw [← h.value counting d]
    exact weightedSum_congr (fun _ _ => rfl) fun a _ => by simp only [Position.term, plain]
  · exact (exists_congr plain).mpr (h.model off model)
  · exact h.truth deciding d off ((exists_congr plain).mp model)
  · exact h.wins outer (by grind) d off start ((same _ (c.views_freeze kept _) _).mp won)
  · exact (same _ (c.views_freeze kept _) _).mpr (h.loses outer (by grind) off start won)

/-- When counting, a step only has to keep the value and a model. -/
theorem counting (h : Tracks c drops p) (counting : c.Counting) (ranks : c.RanksFit q.rank)
    (value : q.value c = p.value c) (model : p.HasModel → q.HasModel) : Tracks c drops q := by
  have := counting.not_deciding
  have := c.counting_or_deciding
  exact ⟨ranks, fun _ d => value ▸ h.value counting d, fun _ has => model (h.model (by grind) has),
    by grind, by grind, by grind⟩

/-- A variable that is not counted may be marked as summed. -/
theorem summed (h : Tracks c drops p) (summed : Nat → Bool)
    (same : c.Counting → ∀ x, p.rank x = 0 → summed x = p.summed x) :
    Tracks c drops { p with summed } := by
  refine ⟨h.ranks, fun counting d => ?_, h.model, h.truth, h.wins, h.loses⟩
  rw [← h.value counting d]
  refine weightedSum_congr (fun x _ => ?_) fun _ _ => rfl
  by_cases zero : p.rank x = 0 <;> simp [Position.weight, zero, same counting x]

/-- The same position, written another way. -/
theorem congr (h : Tracks c drops p) {goal : Assignment → Prop} {product : Assignment → Int}
    (goals : ∀ a, goal a ↔ p.goal a) (products : ∀ a, product a = p.product a) :
    Tracks c drops { p with goal, product } := by
  rwa [funext fun a => propext (goals a), funext products]

end Tracks

end Sumcert
