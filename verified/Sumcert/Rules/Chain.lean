import Sumcert.Basic.Assignment
import Sumcert.Basic.Require
import Sumcert.Basic.Table

/-! Unit propagation along hints, which shows that some clauses imply another. -/

namespace Sumcert

/-- A set of literals that can be emptied at once: its members are those stamped with this trial. -/
structure Marks where
  stamps : Table Nat 0 := {}
  trial : Nat := 1
  past : ∀ i, stamps.get i ≤ trial := by simp

namespace Marks

@[inline] def has (marks : Marks) (l : Lit) : Bool := marks.stamps.get l.code == marks.trial

@[inline] def clear (marks : Marks) : Marks :=
  ⟨marks.stamps, marks.trial + 1, fun i => Nat.le_succ_of_le (marks.past i)⟩

@[inline] def add (marks : Marks) (l : Lit) : Marks :=
  ⟨marks.stamps.set l.code marks.trial, marks.trial, by have := marks.past; grind [Table.get_set]⟩

/-- Exactly these literals. -/
def reset (marks : Marks) (lits : List Lit) : Marks := lits.foldl add marks.clear

@[simp] theorem has_clear (marks : Marks) (l : Lit) : marks.clear.has l = false := by
  have := marks.past l.code
  grind [has, clear]

@[simp] theorem has_add {marks : Marks} {l m : Lit} :
    (marks.add m).has l = true ↔ l = m ∨ marks.has l = true := by
  cases l; cases m; simp only [has, add, Table.get_set]; grind

@[simp] theorem has_reset {marks : Marks} {l : Lit} {lits : List Lit} :
    (marks.reset lits).has l = true ↔ l ∈ lits := by
  have all (marks : Marks) : (lits.foldl add marks).has l = true ↔ l ∈ lits ∨ marks.has l = true := by
    induction lits generalizing marks <;> grind [has_add]
  simp [reset, all]

/-- The clause from its first literal that is not marked. -/
def skip (marks : Marks) : Clause → Clause
  | [] => []
  | clause@(l :: rest) => if marks.has l then marks.skip rest else clause

theorem clause_skip {marks : Marks} {a : Assignment}
    (falsified : ∀ l, marks.has l = true → a.lit l = false) (clause : Clause) :
    a.clause (marks.skip clause) = a.clause clause := by
  induction clause <;> grind [skip, Assignment.clause]

end Marks

/-- Uses hints until one has only false literals, and returns the others. `marks` are the false ones. -/
@[specialize] def chain (clauseOf : Int → Option Clause) (marks : Marks) :
    List Int → Except String (Marks × List Int)
  | [] => throw "the hints end before a clause is false"
  | hint :: rest =>
    match clauseOf hint with
    | none => throw s!"the hint {hint} names no clause"
    | some clause =>
      match marks.skip clause with
      | [] => pure (marks, rest)
      | unit :: others =>
        if (marks.skip others).isEmpty then chain clauseOf (marks.add unit.not) rest
        else throw s!"the hint {hint} has several literals that are not false"

theorem chain_sound {clauseOf : Int → Option Clause} {marks : Marks} {hints : List Int}
    {result : Marks × List Int} (h : chain clauseOf marks hints = .ok result) {a : Assignment}
    (known : ∀ k clause, clauseOf k = some clause → a.clause clause = true) :
    ¬ ∀ l, marks.has l = true → a.lit l = false := by
  intro falsified
  fun_induction chain clauseOf marks hints with
  | case1 | case2 | case5 => simp at h
  | case3 marks hint rest clause named none =>
    have := Marks.clause_skip falsified clause
    grind [Assignment.clause]
  | case4 marks hint rest clause named unit others one only ih =>
    have := Marks.clause_skip falsified clause
    have := Marks.clause_skip falsified others
    have : a.lit unit = true := by grind [Assignment.clause, List.isEmpty_iff]
    exact ih h (by grind [Marks.has_add])

/-- Shows that the named clauses imply this one, and returns the hints that are left. -/
@[inline] def imply (clauseOf : Int → Option Clause) (marks : Marks) (clause : Clause) (hints : List Int) :
    Except String (Marks × List Int) :=
  chain clauseOf (marks.reset clause) hints

theorem imply_sound {clauseOf : Int → Option Clause} {marks : Marks} {clause : Clause} {hints : List Int}
    {result : Marks × List Int} (h : imply clauseOf marks clause hints = .ok result) {a : Assignment}
    (known : ∀ k clause, clauseOf k = some clause → a.clause clause = true) : a.clause clause = true := by
  have := chain_sound h known
  simpa [Assignment.clause_iff] using this

/-- The same, where no hint may be left. -/
@[inline] def implyExactly (clauseOf : Int → Option Clause) (marks : Marks) (clause : Clause)
    (hints : List Int) : Except String Marks := do
  let (marks, rest) ← imply clauseOf marks clause hints
  require rest.isEmpty "a hint is left over"
  pure marks

theorem implyExactly_sound {clauseOf : Int → Option Clause} {marks marks' : Marks} {clause : Clause}
    {hints : List Int} (h : implyExactly clauseOf marks clause hints = .ok marks') {a : Assignment}
    (known : ∀ k clause, clauseOf k = some clause → a.clause clause = true) : a.clause clause = true := by
  succeeds implyExactly at h
  obtain ⟨_, _, h, _⟩ := h
  exact imply_sound h known

end Sumcert
