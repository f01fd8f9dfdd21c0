import Sumcert.Protocol.Challenge
import Sumcert.Protocol.Multilinear

/-!
# Claims on slopes

Z is a line in each of some variables. These rounds turn claims on its value and on its slopes, where
all those variables are 1, into one claim on its value at a random point.
-/

namespace Sumcert

open Verifier

variable {m : Modulus} {limit : Nat} {Z : Point m → Elem m} {s : Point m}

/-- Draws a factor r[x] for each claimed slope, and adds the slopes up with these factors. -/
def combineSlopes (d : Elem m) (drawn : List (Nat × Elem m)) :
    List (Nat × Int) → Verifier (Elem m × List (Nat × Elem m))
  | [] => pure (d, drawn.reverse)
  | (x, claimed) :: rest => do
    let r ← challenge
    combineSlopes (d + r * residue claimed) ((x, r) :: drawn) rest

/-- Gives the drawn scales, and the claimed value there. -/
def scaleRounds (scales : Point m) (z d : Elem m) : List (Nat × Elem m) → Verifier (Point m × Elem m)
  | [] => do
    ensure (d = 0) "false claim: the marginals do not fit the total"
    return (scales, z)
  | (x, r) :: rest => do
    let a ← readElem
    let b ← readElem
    let scale ← challenge
    scaleRounds (scales.set x scale) (z + a * (scale - 1)) (d - r * a + b * (scale - 1)) rest

def slope (Z : Point m → Elem m) (x : Nat) (s : Point m) : Elem m := Z (s.set x 1) - Z (s.set x 0)

/-- D of docs/soundness.md: the sum of some slopes, each times its factor. -/
def slopes (Z : Point m → Elem m) : List (Nat × Elem m) → Point m → Elem m
  | [], _ => 0
  | (x, r) :: rest, s => r * slope Z x s + slopes Z rest s

theorem slopes_concat (factors : List (Nat × Elem m)) (x : Nat) (r : Elem m) :
    slopes Z (factors ++ [(x, r)]) s = slopes Z factors s + r * slope Z x s := by
  induction factors <;> simp only [slopes, List.nil_append, List.cons_append] <;> grind

theorem Affine.slopes {x : Nat} (h : Affine x Z) (factors : List (Nat × Elem m)) :
    Affine x (slopes Z factors) := by
  intro s t
  induction factors with
  | nil => exact (line_self ..).symm
  | cons factor rest ih =>
    have low := h.set factor.1 0 s t
    have high := h.set factor.1 1 s t
    simp only [Sumcert.slopes, slope, ih, low, high, line]
    clear ih low high
    grind

theorem safe_combineSlopes (suits : m.Suits limit) (Z : Point m → Elem m) (s : Point m)
    {claims : List (Nat × Int)} {d : Elem m} {drawn : List (Nat × Elem m)} :
    (combineSlopes d drawn claims).Safe limit fun (sum, factors) =>
      factors.map (·.1) = drawn.reverse.map (·.1) ++ claims.map (·.1) ∧
      (sum = slopes Z factors s →
        d = slopes Z drawn.reverse s ∧ ∀ c ∈ claims, residue c.2 = slope Z c.1 s) := by
  induction claims generalizing d drawn with
  | nil => simp [combineSlopes]
  | cons c rest ih =>
    have isLine (a b : Elem m) : IsQuadratic fun r => a + r * b := ⟨a, b, 0, by clear ih; grind⟩
    refine ((isLine d (residue c.2)).agree suits.prime
      (isLine (slopes Z drawn.reverse s) (slope Z c.1 s))).safe suits fun r same => ?_
    refine ih.mono fun (sum, factors) ⟨names, later⟩ => ⟨by simpa using names, fun last => ?_⟩
    have ⟨step, others⟩ := later last
    rw [List.reverse_cons, slopes_concat] at step
    have zero := same step 0
    have one := same step 1
    clear ih isLine same later step last
    exact ⟨by grind, List.forall_mem_cons.mpr ⟨by grind, others⟩⟩

theorem safe_scaleRounds (suits : m.Suits limit) {factors : List (Nat × Elem m)} {z d : Elem m}
    (nodup : (factors.map (·.1)).Nodup) (ready : ∀ x ∈ factors.map (·.1), Affine x Z ∧ s.get x = 1) :
    (scaleRounds s z d factors).Safe limit fun (scales, last) =>
      last = Z scales → z = Z s ∧ d = slopes Z factors s := by
  induction factors generalizing s z d with
  | nil => simp +contextual [scaleRounds, slopes]
  | cons factor rest ih =>
    obtain ⟨x, r⟩ := factor
    have ⟨absent, nodup⟩ := List.nodup_cons.mp nodup
    have ⟨⟨affine, (one : s.get x = 1)⟩, ready⟩ := List.forall_mem_cons.mp ready
    have isLine (k slope : Elem m) : IsQuadratic fun t => k + slope * (t - 1) :=
      ⟨k - slope, slope, 0, by clear ih; grind⟩
    refine .skip fun a => .skip fun b => ?_
    refine (((isLine z a).agree suits.prime (affine.quadratic s)).both
      ((isLine (d - r * a) b).agree suits.prime ((affine.slopes rest).quadratic s))).safe suits
      fun scale same => ?_
    refine (ih nodup fun y mem => ⟨(ready y mem).1, ?_⟩).mono fun _ later last => ?_
    · rw [Point.get_set, if_neg fun equal : y = x => absent (equal ▸ mem), (ready y mem).2]
    · have ⟨total, sum⟩ := same (later last).1 (later last).2
      have unmoved : s.set x 1 = s := one ▸ s.set_get x
      have low := total 0
      have high := total 1
      have sum := sum 1
      simp only [slopes, slope, unmoved] at high sum ⊢
      clear ih isLine same later last total ready one unmoved
      grind

end Sumcert
