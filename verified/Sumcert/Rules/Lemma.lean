import Sumcert.Plan.Take
import Sumcert.Rules.Chain

/-! `lemma` and `adopt`, outside an argument. -/

namespace Sumcert

variable {c : Context} {drops : Prop} {s s' : State} {lemmas : Array Clause} {clause : Clause}

/-- A negative number names a lemma, and any other a factor that is one clause. -/
@[inline] def State.clauseOf (s : State) (lemmas : Array Clause) (k : Int) : Option Clause :=
  if k < 0 then lemmas[k.natAbs - 1]? else (s.factors.get k.natAbs).clause?

/-- The clause follows from the factors, both read with the fixed literals put in. -/
def Position.Implies (p : Position) (clause : Clause) : Prop :=
  ∀ a, p.goal a → (a.under p.fixed).clause clause = true

theorem State.clauseOf_implied {k : Int} (implied : ∀ lemma ∈ lemmas, (s.position c).Implies lemma)
    (h : s.clauseOf lemmas k = some clause) : (s.position c).Implies clause := by
  unfold clauseOf at h
  split at h
  · exact implied _ (Array.mem_of_getElem? h)
  · exact fun a holds => (Slot.holds_of_clause? h _ _).mp (holds _)

def State.lemma (c : Context) (s : State) (lemmas : Array Clause) (marks : Marks) (clause : Clause)
    (hints : List Int) : Except String Marks := do
  require (∀ l ∈ clause, c.problem.IsVar l.var) "a variable does not exist"
  require (VarSet.isAscending (clause.map Lit.var)) "the variables are not ascending"
  implyExactly (s.clauseOf lemmas) marks clause hints

theorem State.lemma_sound {marks marks' : Marks} {hints : List Int}
    (implied : ∀ lemma ∈ lemmas, (s.position c).Implies lemma)
    (h : s.lemma c lemmas marks clause hints = .ok marks') : (s.position c).Implies clause := by
  succeeds State.lemma at h
  exact fun a holds => implyExactly_sound h.2.2 fun _ _ named => State.clauseOf_implied implied named a holds

def State.adopt (s : State) (lemmas : Array Clause) (k : Int) : Except String State := do
  let some clause := s.clauseOf lemmas k | throw s!"{k} names no clause"
  require (∀ l ∈ clause, s.factors.occurs l.var) "a variable of the clause does not occur"
  s.add clause

/-- It leaves the position as it is. -/
theorem State.adopt_sound {k : Int} (valid : s.Valid c)
    (implied : ∀ lemma ∈ lemmas, (s.position c).Implies lemma)
    (h : s.adopt lemmas k = .ok s') : s'.Valid c ∧ s'.position c = s.position c := by
  unfold adopt at h
  split at h <;> succeeds State.add at h
  have follows := State.clauseOf_implied implied ‹_›
  obtain ⟨_, _, -, valid, position⟩ := State.putClause_spec h.2 valid fun l has => valid.usable (h.1 l has)
  refine ⟨valid, position.trans ?_⟩
  simp only [Position.and]
  congr 1
  exact funext fun a => propext (and_iff_left_of_imp (follows a))

end Sumcert
