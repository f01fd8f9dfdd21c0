import Sumcert.Basic.Assignment

/-! Laws of `weightedSum`, in any commutative ring. -/

namespace Sumcert

open Lean.Grind (CommRing)

variable {R : Type} [CommRing R] {w w' : Nat → Bool → R} {f g : Assignment → R} {xs : List Nat}

/-- The two assignments differ at most on `S`. -/
def SameOff (S : Nat → Prop) (a b : Assignment) : Prop := ∀ x, ¬ S x → a x = b x

theorem weightedSum_congr {a : Assignment} (weights : ∀ x ∈ xs, w x = w' x)
    (terms : ∀ b, SameOff (· ∈ xs) a b → f b = g b) :
    weightedSum w f xs a = weightedSum w' g xs a := by
  induction xs generalizing a with
  | nil => exact terms a fun _ _ => rfl
  | cons x rest ih =>
    have step (v : Bool) := ih (a := a.set x v) (by grind)
      (fun b h => terms b (by grind [SameOff]))
    simp [weightedSum, step, weights x]

theorem weightedSum_linear (c d : R) (a : Assignment) :
    weightedSum w (fun b => c * f b + d * g b) xs a
      = c * weightedSum w f xs a + d * weightedSum w g xs a := by
  induction xs generalizing a <;> grind [weightedSum]

theorem weightedSum_mul (c : R) (a : Assignment) :
    weightedSum w (fun b => c * f b) xs a = c * weightedSum w f xs a := by
  induction xs generalizing a <;> grind [weightedSum]

theorem weightedSum_zero {a : Assignment} (h : ∀ b, SameOff (· ∈ xs) a b → f b = 0) :
    weightedSum w f xs a = 0 := by
  rw [weightedSum_congr (w' := w) (g := fun b => 0 * f b) (fun _ _ => rfl) (by grind), weightedSum_mul]
  grind

theorem weightedSum_set {x : Nat} (absent : x ∉ xs) (a : Assignment) (v : Bool) :
    weightedSum w f xs (a.set x v) = weightedSum w (fun b => f (b.set x v)) xs a := by
  induction xs generalizing a with
  | nil => rfl
  | cons y rest ih =>
    have : x ≠ y := by grind
    simp only [weightedSum, a.set_comm this, ih (by grind)]

theorem weightedSum_dependsOn {S : Nat → Prop} (h : DependsOn f S) :
    DependsOn (weightedSum w f xs) (fun x => S x ∧ x ∉ xs) := by
  induction xs with
  | nil => exact h.mono (by simp)
  | cons x rest ih =>
    intro a b same
    simp only [weightedSum]
    rw [ih (a.set x false) (b.set x false) (by grind), ih (a.set x true) (b.set x true) (by grind)]

/-- Two sums are equal if they are so after summing over one of their variables. -/
theorem weightedSum_local {x : Nat} (nodup : xs.Nodup) (mem : x ∈ xs)
    (weights : ∀ y, y ≠ x → w y = w' y)
    (terms : ∀ b : Assignment, w x false * f (b.set x false) + w x true * f (b.set x true)
      = w' x false * g (b.set x false) + w' x true * g (b.set x true)) (a : Assignment) :
    weightedSum w f xs a = weightedSum w' g xs a := by
  induction xs generalizing a with
  | nil => simp at mem
  | cons y rest ih =>
    have ⟨absent, nodup⟩ := List.nodup_cons.mp nodup
    by_cases h : y = x
    · subst h
      simp only [weightedSum, weightedSum_set absent, ← weightedSum_linear]
      exact weightedSum_congr (by grind) fun b _ => terms b
    · simp only [weightedSum, ih nodup (by grind), weights y h]

/-- A sum with the weights 1 and 1, in which all terms but one are 0. -/
theorem weightedSum_single {a only : Assignment} (nodup : xs.Nodup) (same : SameOff (· ∈ xs) a only)
    (others : ∀ b, SameOff (· ∈ xs) a b → b ≠ only → f b = 0) :
    weightedSum (fun _ _ => 1) f xs a = f only := by
  induction xs generalizing a with
  | nil => exact congrArg f (funext fun x => same x (by simp))
  | cons x rest ih =>
    have ⟨absent, nodup⟩ := List.nodup_cons.mp nodup
    have right := ih (a := a.set x (only x)) nodup (by grind [SameOff])
      (fun b h => others b (by grind [SameOff]))
    have wrong : weightedSum (fun _ _ => 1) f rest (a.set x (!only x)) = 0 :=
      weightedSum_zero fun b h => others b (by grind [SameOff]) (by have := h x absent; grind)
    cases h : only x <;> simp only [h, Bool.not_false, Bool.not_true] at right wrong <;>
      simp only [weightedSum, right, wrong] <;> grind

end Sumcert
