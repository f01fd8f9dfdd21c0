import Sumcert.Basic.Sum
import Sumcert.Basic.VarSet

/-!
# Gates

A gate holds its operands themselves, not their numbers, so its function is a plain recursion.
Gates that are used twice are shared in memory. Negation is a constructor here, so a `Gate` is what
docs/format.md calls a reference.
-/

namespace Sumcert

/-- What says when a gate's messages come. Soundness does not rest on it. -/
structure Label where
  number : Nat
  /-- By variable: the higher its entry, the nearer it is to the bottom of the variable order. -/
  order : Array Nat
  deriving DecidableEq

inductive Gate where
  | clauses (label : Label) (vars : VarSet) (clauses : List Clause)
  | parity (label : Label) (vars : VarSet)
  | product (label : Label) (vars : VarSet) (left right : Gate)
  | xor (label : Label) (vars : VarSet) (left right : Gate)
  | all (label : Label) (vars : VarSet) (x : Nat) (operand : Gate)
  | restrict (label : Label) (vars : VarSet) (lits : List Lit) (operand : Gate)
  | sum (label : Label) (vars : VarSet) (over : VarSet) (operand : Gate)
  | weightedSum (label : Label) (vars : VarSet) (x : Nat) (w0 w1 : Int) (operand : Gate)
  | not (operand : Gate)
  deriving DecidableEq

def varsOf (lits : List Lit) : VarSet := .ofList (lits.map Lit.var)

def varsOfAll (clauses : List Clause) : VarSet := .unions (clauses.map varsOf)

@[simp] theorem mem_varsOf {x : Nat} {lits : List Lit} : x ∈ varsOf lits ↔ ∃ l ∈ lits, l.var = x := by
  simp [varsOf]

@[simp] theorem mem_varsOfAll {x : Nat} {clauses : List Clause} :
    x ∈ varsOfAll clauses ↔ ∃ clause ∈ clauses, ∃ l ∈ clause, l.var = x := by
  simp only [varsOfAll, VarSet.mem_unions, List.mem_map]
  grind [mem_varsOf]

theorem clause_dependsOn (clause : Clause) :
    DependsOn (Assignment.clause · clause) (∃ l ∈ clause, l.var = ·) := by
  intro a b same
  induction clause <;> grind [Assignment.clause, Assignment.lit]

namespace Gate

def label : Gate → Label
  | clauses label .. | parity label .. | product label .. | xor label .. | all label ..
  | restrict label .. | sum label .. | weightedSum label .. => label
  | not g => g.label

def vars : Gate → VarSet
  | clauses _ vars .. | parity _ vars | product _ vars .. | xor _ vars .. | all _ vars ..
  | restrict _ vars .. | sum _ vars .. | weightedSum _ vars .. => vars
  | not g => g.vars

/-- The gate's function, from the table of gates. The checker never runs it. -/
def value : Gate → Assignment → Int
  | clauses _ _ cs, a => bit (cs.all a.clause)
  | parity _ vars, a => bit (odd (vars.toList.map a))
  | product _ _ f g, a => f.value a * g.value a
  | xor _ _ f g, a => f.value a + g.value a - 2 * f.value a * g.value a
  | all _ _ x g, a => g.value (a.set x false) * g.value (a.set x true)
  | restrict _ _ lits g, a => g.value (a.put lits)
  | sum _ _ over g, a => Sumcert.weightedSum (fun _ _ => 1) g.value over.toList a
  | weightedSum _ _ x w0 w1 g, a => w0 * g.value (a.set x false) + w1 * g.value (a.set x true)
  | not g, a => 1 - g.value a

/-- Each gate lists the variables that the table of gates gives it. -/
def Valid : Gate → Prop
  | clauses _ vars cs => vars = varsOfAll cs
  | parity .. => True
  | product _ vars f g | xor _ vars f g => vars = f.vars.union g.vars ∧ f.Valid ∧ g.Valid
  | all _ vars x g | weightedSum _ vars x _ _ g => vars = g.vars.erase x ∧ g.Valid
  | restrict _ vars lits g => vars = g.vars.without (varsOf lits) ∧ g.Valid
  | sum _ vars over g => vars = g.vars.without over ∧ g.Valid
  | not g => g.Valid

theorem Valid.dependsOn {g : Gate} (valid : g.Valid) : DependsOn g.value (· ∈ g.vars) := by
  induction g with
  | clauses _ _ cs =>
    intro a b same
    obtain rfl : _ = _ := valid
    have (c) (h : c ∈ cs) : a.clause c = b.clause c :=
      clause_dependsOn c a b fun x hx => same x (mem_varsOfAll.mpr ⟨c, h, hx⟩)
    simp only [value]
    congr 1
    grind
  | parity _ xs => exact fun a b same => congrArg (bit ∘ odd) (List.map_congr_left same)
  | product _ _ f g ihf ihg | xor _ _ f g ihf ihg =>
    obtain ⟨rfl, hf, hg⟩ := valid
    intro a b same
    simp only [vars] at same
    simp only [value, ihf hf a b (by grind), ihg hg a b (by grind)]
  | all _ _ x g ih | weightedSum _ _ x _ _ g ih =>
    obtain ⟨rfl, hg⟩ := valid
    intro a b same
    simp only [vars] at same
    have step (v : Bool) := ih hg (a.set x v) (b.set x v) (by grind)
    simp only [value, step]
  | restrict _ _ lits g ih =>
    obtain ⟨rfl, hg⟩ := valid
    refine fun a b same => ih hg _ _ fun x hx => ?_
    by_cases h : ∃ l ∈ lits, l.var = x
    · exact a.put_of_mem b h
    · rw [a.put_of_not_mem (by grind), b.put_of_not_mem (by grind)]
      exact same x (VarSet.mem_without.mpr ⟨hx, by rwa [mem_varsOf]⟩)
  | sum _ _ over g ih =>
    obtain ⟨rfl, hg⟩ := valid
    exact (weightedSum_dependsOn (ih hg)).mono (by simp [vars])
  | not g ih => exact fun a b same => congrArg (1 - ·) (ih valid a b same)

end Gate

/-- A gate or its negation, with all that is below it. -/
structure Ref where
  gate : Gate
  valid : gate.Valid

@[inline] def Ref.vars (r : Ref) : VarSet := r.gate.vars

def Ref.value (r : Ref) : Assignment → Int := r.gate.value

theorem Ref.dependsOn (r : Ref) : DependsOn r.value (· ∈ r.vars) := r.valid.dependsOn

end Sumcert
