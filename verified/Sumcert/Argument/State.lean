import Sumcert.Argument.Plays
import Sumcert.Game.Quantify
import Sumcert.Plan.State

/-!
# An argument that is going on

Its lemmas would be true in every play if the loser had a winning strategy. That is so in each game
that the plan's invariant speaks of, whatever the values of the variables of rank 0.
-/

namespace Sumcert

structure Argument (n : Nat) where
  graph : Graph n
  /-- The loser is the universal player, so the winner wants the formula to be true. -/
  opposed : Bool
  lemmas : Array Clause
  /-- How many vertices have their clauses among the lemmas. -/
  stated : Nat

/-- In the game with the ranks `ρ`, `σ` leaves the winner's variables as they are given. -/
structure Answers (rank ρ : Nat → Nat) (opposed : Bool) (start : Assignment)
    (σ : Assignment → Assignment) : Prop where
  causal : Causal rank σ
  winner : ∀ x, Wants opposed (rank x) → ∀ π, σ π x = if ρ x = 0 then start x else π x

namespace Argument

variable {n : Nat} {c : Context} {s : State} {A : Argument n}

/-- The clause is true in every play. -/
def Always (g : Graph n) (rank : Nat → Nat) (σ : Assignment → Assignment) (clause : Clause) : Prop :=
  ∀ value, g.Values rank σ value → ∀ π, (value π).clause clause = true

structure Holds (A : Argument n) (c : Context) (s : State) : Prop where
  valid : A.graph.Valid s.ranks.get
  deciding : A.opposed = true → c.Deciding
  lemmas : ∀ ρ, c.Views s.eliminated s.ranks.get ρ → ∀ start,
    (Wins ρ (s.position c).goal start ↔ A.opposed = false) →
    ∃ σ, Answers s.ranks.get ρ A.opposed start σ ∧ ∀ clause ∈ A.lemmas, Always A.graph s.ranks.get σ clause

/-- The graph may grow, and so may the lemmas, by clauses that are true wherever the old ones are. -/
theorem Holds.grow {g : Graph n} {lemmas : Array Clause} {stated : Nat} (h : A.Holds c s)
    (valid : g.Valid s.ranks.get) (within : A.graph.Within g)
    (follow : ∀ ρ, c.Views s.eliminated s.ranks.get ρ → ∀ start σ, Answers s.ranks.get ρ A.opposed start σ →
      (∀ clause ∈ A.lemmas, Always g s.ranks.get σ clause) →
      ∀ clause ∈ lemmas, Always g s.ranks.get σ clause) :
    Holds { A with graph := g, lemmas, stated } c s := by
  refine ⟨valid, h.deciding, fun ρ views start loses => ?_⟩
  have ⟨σ, answers, old⟩ := h.lemmas ρ views start loses
  exact ⟨σ, answers, follow ρ views start σ answers fun clause mem value values =>
    old clause mem value (within.values values)⟩

theorem Holds.eliminate (h : A.Holds c s) (more : Bool) :
    A.Holds c { s with eliminated := s.eliminated || more } :=
  ⟨h.valid, h.deciding, fun ρ views => h.lemmas ρ fun x => by have := views x; grind⟩

/-- The lemma that a step names. -/
@[inline] def lemma? (A : Argument n) (k : Int) : Option Clause :=
  if k < 0 then A.lemmas[k.natAbs - 1]? else none

theorem mem_of_lemma? {k : Int} {clause : Clause} (h : A.lemma? k = some clause) : clause ∈ A.lemmas := by
  unfold lemma? at h
  split at h
  · exact Array.mem_of_getElem? h
  · cases h

/-- Appends the clauses that say what the vertex is, if it is a conjunction. -/
def stateVertex (g : Graph n) (lemmas : Array Clause) (v : Nat) : Array Clause :=
  match g.vertices[v]? with
  | some (.conjunction _ operands) =>
    operands.foldl (fun lemmas l => lemmas.push [l, .of v false])
      (lemmas.push (.of v true :: operands.map Lit.not))
  | _ => lemmas

theorem mem_stateVertex {g : Graph n} {lemmas : Array Clause} {v : Nat} {clause : Clause} {a : Assignment}
    (mem : clause ∈ stateVertex g lemmas v) (fits : g.Fits a) :
    clause ∈ lemmas ∨ a.clause clause = true := by
  unfold stateVertex at mem
  split at mem
  next r operands found =>
    have means := fits v r operands found
    simp only [List.foldl_push_eq_append, Array.mem_append, Array.mem_push, List.mem_toArray,
      List.mem_map] at mem
    rcases mem with (old | rfl) | ⟨l, operand, rfl⟩
    · exact .inl old
    · right
      cases all : operands.all a.lit <;> simp_all [Assignment.clause]
    · right
      simp only [Assignment.clause, List.any_cons, Assignment.lit_of]
      grind
  next => exact .inl mem

def stateVertices (A : Argument n) : Argument n :=
  let size := A.graph.vertices.size
  { A with
    lemmas := (List.range' A.stated (size - A.stated)).foldl (stateVertex A.graph) A.lemmas
    stated := size }

theorem Holds.stateVertices (h : A.Holds c s) : A.stateVertices.Holds c s := by
  refine h.grow h.valid .refl fun _ _ _ σ _ old => ?_
  refine List.foldlRecOn (motive := fun lemmas => ∀ clause ∈ lemmas, Always A.graph s.ranks.get σ clause)
    _ _ old fun lemmas earlier v _ clause mem value values π => ?_
  exact (mem_stateVertex mem (values.fits π)).elim (earlier clause · value values π) id

end Argument

end Sumcert
