import Sumcert.Basic.Sum
import Sumcert.Basic.VarSet
import Sumcert.Game.Strategy

/-! Definitions: conditions that leave some variables exactly one value. -/

namespace Sumcert

/-- Each assignment to the other variables extends in exactly one way to one that satisfies `D`. -/
structure Defines (D : Assignment → Prop) (X : VarSet) : Prop where
  solvable : ∀ a, ∃ b, SameOff (· ∈ X) a b ∧ D b
  unique : ∀ a b, SameOff (· ∈ X) a b → D a → D b → a = b

namespace Defines

variable {A D : Assignment → Prop} {X Y : VarSet} {S : Nat → Prop}

/-- The assignment with the values that the definition gives. -/
noncomputable def solve (h : Defines D X) (a : Assignment) : Assignment := (h.solvable a).choose

theorem solve_off (h : Defines D X) (a : Assignment) {x : Nat} (off : x ∉ X) : h.solve a x = a x :=
  ((h.solvable a).choose_spec.1 x off).symm

theorem solves (h : Defines D X) (a : Assignment) : D (h.solve a) := (h.solvable a).choose_spec.2

theorem solve_eq (h : Defines D X) {a b : Assignment} (same : SameOff (· ∈ X) a b) (holds : D b) :
    h.solve a = b :=
  h.unique _ _ (fun x off => (h.solve_off a off).trans (same x off)) (h.solves a) holds

theorem solve_self (h : Defines D X) {a : Assignment} (holds : D a) : h.solve a = a :=
  h.solve_eq (fun _ _ => rfl) holds

theorem solve_congr (h : Defines D X) {a b : Assignment} (same : SameOff (· ∈ X) a b) :
    h.solve a = h.solve b :=
  h.solve_eq (fun x off => (same x off).trans (h.solve_off b off).symm) (h.solves b)

/-- The defined values depend only on the inputs. -/
theorem solve_inputs (h : Defines D X) (depends : DependsOn D S) {a b : Assignment}
    (same : ∀ y, S y → y ∉ X → a y = b y) {x : Nat} (mem : x ∈ X) : h.solve a x = h.solve b x := by
  have off := @h.solve_off _ _ a
  rw [h.solve_eq (a := b) (b := fun y => if y ∈ X then h.solve a y else b y) (by grind [SameOff])
    ((depends _ _ (by grind)).mp (h.solves a))]
  simp [mem]

theorem single {x : Nat} (h : ∀ a : Assignment, D (a.set x false) ↔ ¬ D (a.set x true)) :
    Defines D (.single x) where
  solvable a := by
    by_cases holds : D (a.set x true)
    · exact ⟨_, by grind [SameOff], holds⟩
    · exact ⟨_, by grind [SameOff], (h a).mpr holds⟩
  unique a b same ha hb := by
    have : b = a.set x (b x) := funext fun y => by have := same y; grind
    rw [this] at hb ⊢
    rw [← a.set_self x] at ha
    refine (Assignment.set_of_eq ?_).symm
    have := h a
    generalize a x = u, b x = v at ha hb
    cases u <;> cases v <;> grind

/-- Two definitions together, where the first has none of the second's variables. -/
theorem and (first : Defines A X) (second : Defines D Y) (depends : DependsOn A (· ∉ Y)) :
    Defines (fun a => A a ∧ D a) (X.union Y) where
  solvable a := by
    refine ⟨second.solve (first.solve a), fun x off => ?_, ?_, second.solves _⟩
    · rw [second.solve_off _ (by grind), first.solve_off _ (by grind)]
    · exact (depends _ _ fun x off => second.solve_off _ off).mpr (first.solves a)
  unique a b same ha hb := by
    have := first.unique a (fun y => if y ∈ Y then a y else b y) (by grind [SameOff]) ha.1
      ((depends _ _ (by grind)).mp hb.1)
    exact second.unique a b (fun x off => by simpa [off] using congrFun this x) ha.2 hb.2

/-- A definition stays one when another, which has none of its variables, is put into it. -/
theorem substitute (outer : Defines A Y) (inner : Defines D X) (depends : DependsOn D (· ∉ Y))
    (apart : ∀ x, x ∈ X → x ∉ Y) : Defines (fun a => A (inner.solve a)) Y where
  solvable a := by
    let b := outer.solve (inner.solve a)
    have off (x) (h : x ∉ Y) : b x = inner.solve a x := outer.solve_off _ h
    have := @inner.solve_off _ _ a
    refine ⟨fun y => if y ∈ Y then b y else a y, by grind [SameOff], ?_⟩
    rw [inner.solve_eq (b := b) (by grind [SameOff]) ((depends _ _ off).mpr (inner.solves a))]
    exact outer.solves _
  unique a b same ha hb := by
    have offA := @inner.solve_off _ _ a
    have offB := @inner.solve_off _ _ b
    have inputs := @inner.solve_inputs _ _ _ depends a b fun y off _ => same y off
    have := outer.unique _ _ (by grind [SameOff]) ha hb
    funext x
    have := congrFun this x
    grind [SameOff]

/-- A definition stays one when some of its inputs are given values. -/
theorem restrict (h : Defines D X) (fixed : Nat → Option Bool) (free : ∀ x, x ∈ X → fixed x = none) :
    Defines (fun a => D fun x => (fixed x).getD (a x)) X where
  solvable a := by
    have off := @h.solve_off _ _ fun x => (fixed x).getD (a x)
    refine ⟨fun y => if y ∈ X then h.solve (fun x => (fixed x).getD (a x)) y else a y,
      by grind [SameOff], ?_⟩
    exact cast (congrArg D (funext (by grind))) (h.solves fun x => (fixed x).getD (a x))
  unique a b same ha hb := by
    funext x
    have := congrFun (h.unique _ _ (by grind [SameOff]) ha hb) x
    grind [SameOff]

/-- The existential player can and must give the defined variables their values. -/
theorem wins_iff (h : Defines D X) (depends : DependsOn D S) {rank : Nat → Nat}
    (legal : ∀ x, x ∈ X → ¬ Universal (rank x) ∧ ∀ y, S y → y ∉ X → rank y ≤ rank x)
    (rest : Assignment → Prop) (start : Assignment) :
    Wins rank (fun a => rest a ∧ D a) start ↔
      Wins rank (fun a => rest (h.solve a)) start
        ∧ ∀ x, x ∈ X → rank x = 0 → h.solve start x = start x := by
  have settled {a} (starts : StartsAs rank start a) {x} (mem : x ∈ X) (zero : rank x = 0) :
      h.solve a x = h.solve start x :=
    h.solve_inputs depends (fun y input off => starts y (by grind)) mem
  refine ⟨fun won => ⟨won.mono fun a _ both => by rw [h.solve_self both.2]; exact both.1, ?_⟩, ?_⟩
  · obtain ⟨a, starts, -, holds⟩ := won.play
    intro x mem zero
    rw [← settled starts mem zero, h.solve_self holds, starts x zero]
  · refine fun ⟨won, agrees⟩ => won.adjust (fun a x => if Existential (rank x) then h.solve a x else a x)
      (by grind) (fun a b x same => ?_) (fun a starts holds => ?_)
    · by_cases mem : x ∈ X
      · rw [h.solve_inputs depends (b := b) (by grind) mem, same x (Nat.le_refl _)]
      · simp [h.solve_off _ mem, same x]
    · rw [show (fun x => if Existential (rank x) then h.solve a x else a x) = h.solve a from ?_]
      · exact ⟨holds, h.solves a⟩
      funext x
      have := @h.solve_off _ _ a x
      have := @settled a starts x
      have := starts x
      grind

end Defines

end Sumcert
