import Std.Data.TreeMap.Lemmas
import Sumcert.Protocol.Field

/-!
# Points

A point gives an element to each variable, and 0 to all but finitely many. It is a persistent tree,
so a claim keeps its point without a copy. Trees with the same coordinates are the same point.
-/

namespace Sumcert

def Point (m : Modulus) : Type :=
  Quot fun s t : Std.TreeMap Nat (Elem m) => ∀ x, s.getD x 0 = t.getD x 0

namespace Point

variable {m : Modulus}

def origin : Point m := Quot.mk _ ∅

def get (s : Point m) (x : Nat) : Elem m := s.lift (·.getD x 0) fun _ _ same => same x

def set (s : Point m) (x : Nat) (r : Elem m) : Point m :=
  s.lift (fun tree => Quot.mk _ (tree.insert x r)) fun _ _ same =>
    Quot.sound fun y => by simp only [Std.TreeMap.getD_insert, same]

@[simp, grind =] theorem get_origin (x : Nat) : (origin : Point m).get x = 0 :=
  Std.TreeMap.getD_emptyc

@[simp, grind =] theorem get_set (s : Point m) (x y : Nat) (r : Elem m) :
    (s.set x r).get y = if y = x then r else s.get y := by
  induction s using Quot.ind with | _ tree =>
  change (tree.insert x r).getD y 0 = if y = x then r else tree.getD y 0
  simp only [Std.TreeMap.getD_insert, Nat.compare_eq_eq, eq_comm (a := x)]

@[ext] theorem ext {s t : Point m} (same : ∀ x, s.get x = t.get x) : s = t := by
  induction s using Quot.ind
  induction t using Quot.ind
  exact Quot.sound same

theorem finite (s : Point m) : ∃ xs : List Nat, ∀ x, x ∉ xs → s.get x = 0 := by
  induction s using Quot.ind with | _ tree =>
  exact ⟨tree.keys, fun x absent => Std.TreeMap.getD_eq_fallback (by simpa using absent)⟩

@[simp] theorem set_set (s : Point m) (x : Nat) (r r' : Elem m) : (s.set x r).set x r' = s.set x r' :=
  ext (by grind)

theorem set_comm (s : Point m) {x y : Nat} (h : x ≠ y) (r r' : Elem m) :
    (s.set x r).set y r' = (s.set y r').set x r :=
  ext (by grind)

@[simp] theorem set_get (s : Point m) (x : Nat) : s.set x (s.get x) = s := ext (by grind)

/-- The point that is `value` on the given variables, and `s` elsewhere. -/
@[specialize] def setAll (s : Point m) (value : Nat → Elem m) : List Nat → Point m
  | [] => s
  | x :: rest => (s.set x (value x)).setAll value rest

@[simp, grind =] theorem get_setAll (s : Point m) (value : Nat → Elem m) (xs : List Nat) (y : Nat) :
    (s.setAll value xs).get y = if y ∈ xs then value y else s.get y := by
  induction xs generalizing s <;> grind [setAll]

end Point

end Sumcert
