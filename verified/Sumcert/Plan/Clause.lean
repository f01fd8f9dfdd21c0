import Sumcert.Plan.Gate

/-! Clauses as sets of literals, and assignments with some values put in. -/

namespace Sumcert

/-- The literals by ascending variable, without repeats. -/
def Clause.ofList (lits : List Lit) : Clause := (VarSet.ofList (lits.map Lit.code)).toList.map Lit.mk

@[simp, grind =] theorem Clause.mem_ofList {l : Lit} {lits : List Lit} :
    l ∈ Clause.ofList lits ↔ l ∈ lits := by
  simp only [Clause.ofList, List.mem_map, VarSet.mem_toList, VarSet.mem_ofList]
  exact ⟨by rintro ⟨_, ⟨m, mem, rfl⟩, rfl⟩; exact mem, fun mem => ⟨_, ⟨l, mem, rfl⟩, rfl⟩⟩

@[simp] theorem Clause.clause_ofList (a : Assignment) (lits : List Lit) :
    a.clause (Clause.ofList lits) = a.clause lits := by
  rw [Bool.eq_iff_iff]
  simp [Assignment.clause_iff]

/-- Whether a sorted clause has a variable with both signs. -/
def Clause.isTautology : Clause → Bool
  | l :: rest@(m :: _) => l.not == m || Clause.isTautology rest
  | _ => false

theorem Clause.of_isTautology {clause : Clause} (h : clause.isTautology = true) (a : Assignment) :
    a.clause clause = true := by
  induction clause with
  | nil => simp [isTautology] at h
  | cons l rest ih => cases rest <;> grind [isTautology, Assignment.clause]

/-- The clause without the literals of x. -/
def Clause.without (clause : Clause) (x : Nat) : Clause := clause.filter (·.var != x)

@[simp, grind =] theorem Clause.mem_without {l : Lit} {clause : Clause} {x : Nat} :
    l ∈ clause.without x ↔ l ∈ clause ∧ l.var ≠ x := by simp [Clause.without]

theorem Assignment.clause_set (a : Assignment) (clause : Clause) (x : Nat) (v : Bool) :
    (a.set x v).clause clause = true ↔ Lit.of x v ∈ clause ∨ a.clause (clause.without x) = true := by
  simp only [Assignment.clause_iff, Assignment.lit, Assignment.set_apply]
  constructor
  · rintro ⟨l, mem, holds⟩
    by_cases h : l.var = x
    · exact .inl (by rwa [show Lit.of x v = l by simp_all [Lit.eq_iff]])
    · exact .inr ⟨l, by grind⟩
  · rintro (mem | ⟨l, mem, holds⟩)
    · exact ⟨_, mem, by simp⟩
    · exact ⟨l, by grind⟩

/-- The assignment with the given values in place of its own. -/
def Assignment.under (a : Assignment) (fixed : Nat → Option Bool) : Assignment :=
  fun x => (fixed x).getD (a x)

@[simp, grind =] theorem Assignment.under_apply (a : Assignment) (fixed : Nat → Option Bool) (x : Nat) :
    a.under fixed x = (fixed x).getD (a x) := rfl

@[simp] theorem Assignment.under_under (a : Assignment) (fixed : Nat → Option Bool) :
    (a.under fixed).under fixed = a.under fixed := by
  funext x; cases h : fixed x <;> simp [h]

theorem Assignment.set_under (a : Assignment) {fixed : Nat → Option Bool} {x : Nat} (h : fixed x = none)
    (v : Bool) : (a.set x v).under fixed = (a.under fixed).set x v := by
  funext y; grind

/-- The values that the literals give. -/
def valuesOf (lits : List Lit) (x : Nat) : Option Bool := (lits.find? (·.var == x)).map Lit.sign

theorem Assignment.under_valuesOf (a : Assignment) (lits : List Lit) :
    a.under (valuesOf lits) = a.put lits := by
  funext x
  induction lits <;> grind [valuesOf]

/-- The literals that the given values make true, among some variables. -/
@[inline] def litsOf (fixed : Nat → Option Bool) (vars : List Nat) : List Lit :=
  vars.filterMap fun x => (fixed x).map (Lit.of x)

theorem Assignment.put_litsOf (a : Assignment) (fixed : Nat → Option Bool) (vars : List Nat) (x : Nat) :
    a.put (litsOf fixed vars) x = if x ∈ vars then a.under fixed x else a x := by
  induction vars with
  | nil => rfl
  | cons y rest ih =>
    simp only [litsOf] at ih
    by_cases x = y <;> cases h : fixed y <;> simp_all [litsOf]

theorem mem_litsOf {fixed : Nat → Option Bool} {vars : List Nat} {l : Lit} :
    l ∈ litsOf fixed vars ↔ l.var ∈ vars ∧ fixed l.var = some l.sign := by
  simp only [litsOf, List.mem_filterMap, Option.map_eq_some_iff]
  exact ⟨by grind, fun h => ⟨l.var, h.1, l.sign, h.2, by simp⟩⟩

end Sumcert
