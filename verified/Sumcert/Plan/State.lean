import Sumcert.Basic.Require
import Sumcert.Game.Defines
import Sumcert.Plan.Factors
import Sumcert.Plan.Position

/-! A plan part of the way through, and what is true of it after every step. -/

namespace Sumcert

structure State where
  factors : Factors
  ranks : Table Nat 0
  fixed : Table (Option Bool) none := {}
  summed : Table Bool false := {}
  /-- By the number of a node. -/
  built : Table (Option Ref) none := {}
  /-- The label of the next gate. -/
  label : Label
  /-- The highest entry of the variable order. -/
  clock : Nat
  /-- The newest first. -/
  repairs : List Repair := []
  onlyTrue : Bool := false
  onlyFalse : Bool := false
  eliminated : Bool := false

/-- Moves on to the next number, if making the reference has used this one. -/
@[inline] def Label.after (label : Label) (made : Ref) : Label :=
  { label with number := max label.number (made.gate.label.number + 1) }

@[inline, reducible] def State.made (s : State) (r : Ref) : State := { s with label := s.label.after r }

def State.position (s : State) (c : Context) : Position where
  rank := s.ranks.get
  fixed := s.fixed.get
  summed := s.summed.get
  goal a := s.factors.holds c.problem (a.under s.fixed.get)
  product a := s.factors.weight (a.under s.fixed.get)
  repairs := s.repairs
  onlyTrue := s.onlyTrue
  onlyFalse := s.onlyFalse
  eliminated := s.eliminated

/-- A variable that a live factor may have. -/
structure Usable (c : Context) (summed : Nat → Bool) (x : Nat) : Prop where
  isVar : c.problem.IsVar x
  unsummed : summed x = false
  inner : c.outermost ≤ c.problem.rank x

structure Factor.Valid (f : Factor) (c : Context) (rank : Nat → Nat) (summed : Nat → Bool) : Prop where
  usable : ∀ x, x ∈ f.ref.vars → Usable c summed x
  boolean : f.integer = false → IsBoolean f.ref.value
  counted : f.integer = true → c.Counting ∧ ∀ x, x ∈ f.ref.vars → rank x = 0
  defines : f.defines.isEmpty = false →
    f.integer = false ∧ (∀ x, x ∈ f.defines → x ∈ f.ref.vars) ∧ Defines (f.ref.value · = 1) f.defines

def Slot.Valid (c : Context) (rank : Nat → Nat) (summed : Nat → Bool) : Slot → Prop
  | .dead => True
  | .unbuilt root vars => (∀ x, x ∈ vars → Usable c summed x) ∧ DependsOn (c.problem.operand root) (· ∈ vars)
  | .live f => f.Valid c rank summed

/-- Each factor is what its marks say, and each built node has its gate. -/
def State.Valid (s : State) (c : Context) : Prop :=
  (∀ i, (s.factors.get i).Valid c s.ranks.get s.summed.get)
    ∧ ∀ v r, s.built.get v = some r → ∀ a, r.value a = bit (c.problem.vertex v a)

/-- What every step keeps, provided that its side claim holds. -/
def Invariant (c : Context) (drops : Prop) (s : State) : Prop := s.Valid c ∧ Tracks c drops (s.position c)

variable {c : Context} {rank rank' : Nat → Nat} {summed summed' : Nat → Bool}

theorem Factor.Valid.plain {r : Ref} (usable : ∀ x, x ∈ r.vars → Usable c summed x)
    (boolean : IsBoolean r.value) : Factor.Valid { ref := r } c rank summed :=
  ⟨usable, fun _ => boolean, nofun, nofun⟩

theorem Factor.Valid.ofClauses {label : Label} {clauses : List Clause}
    (usable : ∀ clause ∈ clauses, ∀ l ∈ clause, Usable c summed l.var) :
    Factor.Valid { ref := .ofClauses label clauses } c rank summed :=
  .plain (by simp only [Ref.vars_ofClauses, mem_varsOfAll]; grind) (.of_bit fun _ => rfl)

theorem Factor.holds_dependsOn (f : Factor) : DependsOn f.holds (· ∈ f.ref.vars) :=
  fun a b same => by simp only [Factor.holds, f.ref.dependsOn a b same]

theorem Factor.weight_dependsOn (f : Factor) : DependsOn f.weight (· ∈ f.ref.vars) :=
  fun a b same => by simp only [Factor.weight, f.ref.dependsOn a b same]

namespace Slot.Valid

variable {slot : Slot}

theorem usable (h : slot.Valid c rank summed) {x : Nat} (mem : x ∈ slot.vars) : Usable c summed x := by
  cases slot with
  | dead => simp [vars] at mem
  | unbuilt => exact h.1 x mem
  | live => exact Factor.Valid.usable h x mem

theorem holds_dependsOn (h : slot.Valid c rank summed) :
    DependsOn (slot.holds c.problem) (· ∈ slot.vars) := by
  cases slot with
  | dead => exact fun _ _ _ => rfl
  | unbuilt => exact fun a b same => congrArg (· = true) (h.2 a b same)
  | live f => exact f.holds_dependsOn

theorem weight_dependsOn (h : slot.Valid c rank summed) :
    DependsOn slot.weight (fun x => x ∈ slot.vars ∧ rank x = 0) := by
  cases slot with
  | dead | unbuilt => exact fun _ _ _ => rfl
  | live f =>
    intro a b same
    simp only [weight, Factor.weight]
    split
    · exact f.ref.dependsOn a b fun x mem => same x ⟨mem, ((Factor.Valid.counted h) ‹_›).2 x mem⟩
    · rfl

/-- Ranks may fall, and variables that the factor lacks may be summed. -/
theorem mono (h : slot.Valid c rank summed) (ranks : ∀ x, rank x = 0 → rank' x = 0)
    (sums : ∀ x, x ∈ slot.vars → summed' x = summed x) : slot.Valid c rank' summed' := by
  have usable (x) (mem : x ∈ slot.vars) : Usable c summed' x :=
    have old := h.usable mem
    ⟨old.isVar, (sums x mem).trans old.unsummed, old.inner⟩
  cases slot with
  | dead => trivial
  | unbuilt => exact ⟨usable, h.2⟩
  | live f =>
    have h : f.Valid c rank summed := h
    exact ⟨usable, h.boolean, by have := h.counted; grind, h.defines⟩

end Slot.Valid

namespace State.Valid

variable {s : State}

theorem usable (h : s.Valid c) {x : Nat} (occurs : s.factors.occurs x = true) : Usable c s.summed.get x :=
  have ⟨i, mem⟩ := Factors.occurs_iff.mp occurs
  (h.1 i).usable mem

theorem holds_dependsOn (h : s.Valid c) :
    DependsOn (s.factors.holds c.problem) (s.factors.occurs · = true) :=
  fun a b same => forall_congr fun i =>
    (h.1 i).holds_dependsOn a b fun x mem => same x (Factors.occurs_iff.mpr ⟨i, mem⟩)

theorem goal_dependsOn (h : s.Valid c) : DependsOn (s.position c).goal (s.factors.occurs · = true) :=
  fun a b same => h.holds_dependsOn _ _ (by grind)

theorem product_dependsOn (h : s.Valid c) :
    DependsOn (s.position c).product (fun x => s.factors.occurs x = true ∧ s.ranks.get x = 0) :=
  fun a b same => Factors.weight_congr fun i => (h.1 i).weight_dependsOn _ _ fun x ⟨mem, zero⟩ => by
    simp [same x ⟨Factors.occurs_iff.mpr ⟨i, mem⟩, zero⟩]

/-- The factors with one replaced. -/
theorem set (h : s.Valid c) (i : Nat) {slot : Slot} (valid : slot.Valid c s.ranks.get s.summed.get) :
    State.Valid { s with factors := s.factors.set i slot } c := by
  refine ⟨fun j => ?_, h.2⟩
  simp only [Factors.get_set]
  split
  · exact valid
  · exact h.1 j

/-- Variables that do not occur may be marked as summed. -/
theorem markSummed (h : s.Valid c) {summed : Table Bool false}
    (same : ∀ x, s.factors.occurs x = true → summed.get x = s.summed.get x) :
    State.Valid { s with summed } c :=
  ⟨fun i => (h.1 i).mono (fun _ => id) fun x mem => same x (Factors.occurs_iff.mpr ⟨i, mem⟩), h.2⟩

end State.Valid

/-- The position is that of the other factors, times factor i. -/
theorem State.position_lacks (s : State) (c : Context) {others : Factors} {i : Nat}
    (lacks : others.Lacks s.factors i) :
    s.position c = (State.position { s with factors := others } c).times
      (fun a => (s.factors.get i).holds c.problem (a.under s.fixed.get))
      (fun a => (s.factors.get i).weight (a.under s.fixed.get)) := by
  simp only [State.position, Position.times, lacks.holds, lacks.weight]

end Sumcert
