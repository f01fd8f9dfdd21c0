import Sumcert.Basic.Assignment
import Sumcert.Protocol.Point
import Sumcert.Protocol.Roots

/-!
# Multilinear extensions

A function of points *extends* a function of assignments if it is a line along each variable and has
the same values at the corners, where all coordinates are 0 or 1. Only one function does. So each
identity between extensions follows from a look at the corners.
-/

namespace Sumcert

variable {m : Modulus} {F G : Point m → Elem m} {f g : Assignment → Elem m} {x y : Nat}

def Elem.ofBool (b : Bool) : Elem m := if b then 1 else 0

@[simp, grind =] theorem Elem.ofBool_true : (ofBool true : Elem m) = 1 := rfl
@[simp, grind =] theorem Elem.ofBool_false : (ofBool false : Elem m) = 0 := rfl

theorem residue_bit (b : Bool) : (residue (bit b) : Elem m) = .ofBool b := by cases b <;> rfl

@[simp] theorem line_zero (a b : Elem m) : line a b 0 = a := by grind [line]
@[simp] theorem line_one (a b : Elem m) : line a b 1 = b := by grind [line]
@[simp] theorem line_self (a r : Elem m) : line a a r = a := by grind [line]

/-- The point is the corner that stands for the assignment. -/
def Point.IsCorner (s : Point m) (a : Assignment) : Prop := ∀ x, s.get x = .ofBool (a x)

theorem Point.IsCorner.set {s : Point m} {a : Assignment} (h : s.IsCorner a) (x : Nat) (v : Bool) :
    (s.set x (.ofBool v)).IsCorner (a.set x v) := by
  intro y
  rw [Point.get_set, Assignment.set_apply, h y]
  split <;> rfl

/-- `F` is a line along x. -/
def Affine (x : Nat) (F : Point m → Elem m) : Prop :=
  ∀ (s : Point m) r, F (s.set x r) = line (F (s.set x 0)) (F (s.set x 1)) r

/-- `F` does not change along x. -/
def Ignores (x : Nat) (F : Point m → Elem m) : Prop := ∀ (s : Point m) r, F (s.set x r) = F s

/-- `F` has degree two or less along x. -/
def Quadratic (x : Nat) (F : Point m → Elem m) : Prop :=
  ∀ s : Point m, IsQuadratic fun r => F (s.set x r)

theorem Ignores.affine (h : Ignores x F) : Affine x F := fun s r => by rw [h, h, h, line_self]

theorem Affine.quadratic (h : Affine x F) : Quadratic x F := fun s =>
  funext (h s) ▸ isQuadratic_line _ _

theorem Affine.eq_line (h : Affine x F) (s : Point m) :
    F s = line (F (s.set x 0)) (F (s.set x 1)) (s.get x) := by
  rw [← h, Point.set_get]

theorem Affine.set (h : Affine x F) (y : Nat) (c : Elem m) : Affine x fun s => F (s.set y c) := by
  intro s r
  by_cases same : x = y
  · simp [same]
  · simp only [s.set_comm same]
    exact h _ r

def AtCorners (F : Point m → Elem m) (f : Assignment → Elem m) : Prop :=
  ∀ s a, s.IsCorner a → F s = f a

structure Extends (F : Point m → Elem m) (f : Assignment → Elem m) : Prop where
  affine : ∀ x, Affine x F
  corners : AtCorners F f

theorem Extends.unique (hF : Extends F f) (hG : Extends G f) (s : Point m) : F s = G s := by
  suffices ∀ (xs : List Nat) (s : Point m) (a : Assignment),
      (∀ x, x ∉ xs → s.get x = .ofBool (a x)) → F s = G s from
    have ⟨xs, zero⟩ := s.finite
    this xs s .allFalse zero
  intro xs
  induction xs with
  | nil =>
    intro s a corner
    rw [hF.corners s a (corner · List.not_mem_nil), hG.corners s a (corner · List.not_mem_nil)]
  | cons x rest ih =>
    intro s a corner
    rw [(hF.affine x).eq_line, (hG.affine x).eq_line s, ih (s.set x 0) (a.set x false) (by grind),
      ih (s.set x 1) (a.set x true) (by grind)]

theorem Extends.congr (h : Extends F f) (same : ∀ a, f a = g a) : Extends F g := funext same ▸ h

theorem Extends.const (c : Elem m) : Extends (fun _ => c) fun _ => c :=
  ⟨fun _ _ _ => (line_self ..).symm, fun _ _ _ => rfl⟩

theorem Extends.linear (hF : Extends F f) (hG : Extends G g) (c d : Elem m) :
    Extends (fun s => c * F s + d * G s) fun a => c * f a + d * g a where
  affine x s r := by
    dsimp only
    rw [hF.affine x s r, hG.affine x s r]
    grind [line]
  corners s a corner := by simp only [hF.corners s a corner, hG.corners s a corner]

theorem Extends.not (h : Extends F f) : Extends (fun s => 1 - F s) fun a => 1 - f a := by
  have same (v : Elem m) : 1 * 1 + -1 * v = 1 - v := by grind
  simpa only [same] using (Extends.const 1).linear h 1 (-1)

theorem Extends.set (h : Extends F f) (x : Nat) (v : Bool) :
    Extends (fun s => F (s.set x (.ofBool v))) fun a => f (a.set x v) :=
  ⟨fun y => (h.affine y).set x _, fun _ _ corner => h.corners _ _ (corner.set x v)⟩

theorem Extends.ignores (h : Extends F f) (absent : ∀ (a : Assignment) v, f (a.set x v) = f a) :
    Ignores x F := by
  have same := ((h.set x false).congr (absent · false)).unique h
  intro s r
  rw [← same (s.set x r), Point.set_set, same]

/-- A function that ignores all other variables has one value where points agree on `S`. -/
theorem eq_of_ignores {S : Nat → Prop} (ignores : ∀ x, ¬ S x → Ignores x F) {s t : Point m}
    (same : ∀ x, S x → s.get x = t.get x) : F s = F t := by
  have move (xs : List Nat) (s : Point m) (same : ∀ x, S x → s.get x = t.get x) :
      F (s.setAll t.get xs) = F s := by
    induction xs generalizing s with
    | nil => rfl
    | cons x rest ih =>
      rw [Point.setAll, ih _ (by grind)]
      by_cases h : S x
      · rw [← same x h, Point.set_get]
      · exact ignores x h s _
  have ⟨xs, hs⟩ := s.finite
  have ⟨ys, ht⟩ := t.finite
  rw [← move (xs ++ ys) s same]
  exact congrArg F (Point.ext (by clear move ignores same; grind))

/-! ## Linearization -/

/-- `F`, replaced along each variable by the line through its values at 0 and 1. -/
def linearize (F : Point m → Elem m) : List Nat → Point m → Elem m
  | [], s => F s
  | x :: rest, s => line (linearize F rest (s.set x 0)) (linearize F rest (s.set x 1)) (s.get x)

theorem affine_linearize {xs : List Nat} (h : x ∉ xs → Affine x F) : Affine x (linearize F xs) := by
  induction xs with
  | nil => exact h List.not_mem_nil
  | cons y rest ih =>
    intro s r
    by_cases same : x = y
    · simp [linearize, same]
    · have inner := ih fun absent => h (by simp [same, absent])
      simp only [linearize, s.set_comm same, Point.get_set, if_neg (Ne.symm same)]
      rw [inner (s.set y 0) r, inner (s.set y 1) r]
      clear h ih inner
      grind [line]

theorem Quadratic.linearize (h : Quadratic x F) (xs : List Nat) : Quadratic x (linearize F xs) := by
  induction xs with
  | nil => exact h
  | cons y rest ih =>
    by_cases same : x = y
    · exact (affine_linearize (by simp [same])).quadratic
    · intro s
      have ⟨a, b, c, low⟩ := ih (s.set y 0)
      have ⟨a', b', c', high⟩ := ih (s.set y 1)
      refine ⟨line a a' (s.get y), line b b' (s.get y), line c c' (s.get y), fun r => ?_⟩
      simp only [Sumcert.linearize, s.set_comm same, Point.get_set, if_neg (Ne.symm same), low, high]
      clear low high
      grind [line]

theorem AtCorners.linearize (h : AtCorners F f) (xs : List Nat) : AtCorners (linearize F xs) f := by
  intro s a corner
  induction xs with
  | nil => exact h s a corner
  | cons x rest ih =>
    have same := s.set_get x
    rw [corner x] at same
    rw [Sumcert.linearize, corner x]
    cases value : a x <;> simp_all

theorem AtCorners.extends {xs : List Nat} (h : AtCorners F f) (others : ∀ x, x ∉ xs → Affine x F) :
    Extends (Sumcert.linearize F xs) f :=
  ⟨fun x => affine_linearize (others x), h.linearize xs⟩

/-- The extension of a function of the given variables. -/
def interpolate (f : Assignment → Elem m) (xs : List Nat) : Point m → Elem m :=
  linearize (fun s => f fun x => s.get x ≠ 0) xs

theorem interpolate_extends {xs : List Nat} (depends : DependsOn f (· ∈ xs)) :
    Extends (interpolate f xs) f := by
  refine AtCorners.extends (fun s a corner => congrArg f (funext fun x => ?_)) fun x absent => ?_
  · have : (1 : Elem m) ≠ 0 := fun h => nomatch eq_of_residue_eq (y := 1) (z := 0) (by decide) h
    cases value : a x <;> simp [corner x, value, this]
  · refine Ignores.affine fun s r => depends _ _ fun y mem => ?_
    rw [Point.get_set, if_neg (by grind)]

/-- A choice by x between two functions without x. -/
theorem Extends.branch (hF : Extends F f) (hG : Extends G g) (lowFree : Ignores x F)
    (highFree : Ignores x G) :
    Extends (fun s => line (F s) (G s) (s.get x)) fun a => if a x then g a else f a where
  affine y s r := by
    by_cases same : x = y
    · simp [← same, lowFree s, highFree s]
    · simp only [Point.get_set, if_neg same]
      rw [hF.affine y s r, hG.affine y s r]
      grind [line]
  corners s a corner := by
    simp only [hF.corners s a corner, hG.corners s a corner, corner x]
    cases a x <;> simp

end Sumcert
