import Sumcert.Meaning

/-! Arithmetic modulo the drawn prime. -/

namespace Sumcert

/-- A number that may have been drawn. The theorems that need it to be prime say so. -/
structure Modulus where
  p : Nat
  large : 2 ^ 126 < p
  odd : p % 2 = 1

/-- An integer modulo p. -/
@[ext] structure Elem (m : Modulus) where
  val : Nat
  reduced : val < m.p
  deriving DecidableEq

variable {m : Modulus}

theorem Modulus.positive (m : Modulus) : 0 < m.p := Nat.zero_lt_of_lt m.large

@[inline] def Elem.ofNat (n : Nat) : Elem m := ⟨n % m.p, Nat.mod_lt _ m.positive⟩

def residue (z : Int) : Elem m :=
  ⟨(z % m.p).toNat, by have := m.positive; have := Int.emod_lt_of_pos z (b := m.p); omega⟩

instance (n : Nat) : OfNat (Elem m) n := ⟨.ofNat n⟩
instance : Add (Elem m) := ⟨fun a b => .ofNat (a.val + b.val)⟩
instance : Mul (Elem m) := ⟨fun a b => .ofNat (a.val * b.val)⟩
instance : Neg (Elem m) := ⟨fun a => .ofNat (m.p - a.val)⟩
instance : Sub (Elem m) where
  sub a b :=
    if h : b.val ≤ a.val then ⟨a.val - b.val, by have := a.reduced; omega⟩
    else ⟨m.p - (b.val - a.val), by have := m.positive; omega⟩

theorem residue_natCast (n : Nat) : (residue n : Elem m) = .ofNat n := rfl

theorem residue_zero : (residue 0 : Elem m) = 0 := rfl

theorem residue_one : (residue 1 : Elem m) = 1 := rfl

theorem residue_two : (residue 2 : Elem m) = 2 := rfl

theorem residue_val (a : Elem m) : residue a.val = a := Elem.ext (Nat.mod_eq_of_lt a.reduced)

theorem val_residue (z : Int) : ((residue z : Elem m).val : Int) = z % m.p :=
  Int.toNat_of_nonneg (Int.emod_nonneg _ (by have := m.positive; omega))

theorem residue_eq_iff_emod {y z : Int} : (residue y : Elem m) = residue z ↔ y % m.p = z % m.p := by
  rw [← val_residue, ← val_residue, Elem.ext_iff]
  omega

theorem residue_eq_iff {y z : Int} : (residue y : Elem m) = residue z ↔ (m.p : Int) ∣ y - z := by
  rw [residue_eq_iff_emod, Int.emod_eq_emod_iff_emod_sub_eq_zero, Int.dvd_iff_emod_eq_zero]

theorem residue_add (y z : Int) : (residue (y + z) : Elem m) = residue y + residue z := by
  change _ = residue ((residue y : Elem m).val + (residue z : Elem m).val : Nat)
  simp [residue_eq_iff_emod, val_residue]

theorem residue_mul (y z : Int) : (residue (y * z) : Elem m) = residue y * residue z := by
  change _ = residue ((residue y : Elem m).val * (residue z : Elem m).val : Nat)
  simp [residue_eq_iff_emod, val_residue, ← Int.mul_emod]

theorem residue_neg (z : Int) : (residue (-z) : Elem m) = -residue z := by
  change _ = residue (m.p - (residue z : Elem m).val : Nat)
  rw [Int.natCast_sub (Nat.le_of_lt (Elem.reduced _)), val_residue, residue_eq_iff, Int.emod_def]
  exact ⟨-1 - z / m.p, by grind⟩

theorem Elem.sub_eq (a b : Elem m) : a - b = a + -b := by
  have := a.reduced
  have := b.reduced
  refine Elem.ext (?_ : (dite _ _ _ : Elem m).val = (a.val + (m.p - b.val) % m.p) % m.p)
  rw [Nat.add_mod_mod]
  split
  · rw [show a.val + (m.p - b.val) = a.val - b.val + m.p by omega, Nat.add_mod_right,
      Nat.mod_eq_of_lt (by omega)]
  · rw [Nat.mod_eq_of_lt (by omega)]
    dsimp only
    omega

theorem residue_sub (y z : Int) : (residue (y - z) : Elem m) = residue y - residue z := by
  rw [Elem.sub_eq, ← residue_neg, ← residue_add, Int.sub_eq_add_neg]

theorem Elem.forall_iff {P : Elem m → Prop} : (∀ a, P a) ↔ ∀ z, P (residue z) :=
  ⟨fun h _ => h _, fun h a => residue_val a ▸ h _⟩

/-- Proves a law of rings from the same law for the integers. -/
local macro "from_integers" : tactic =>
  `(tactic| (
    simp only [Elem.forall_iff, ← residue_zero, ← residue_one, ← residue_add, ← residue_mul,
      ← residue_neg]
    intros
    congr 1
    grind))

instance : Lean.Grind.CommRing (Elem m) where
  natCast := ⟨.ofNat⟩
  intCast := ⟨residue⟩
  nsmul := ⟨fun n a => .ofNat n * a⟩
  zsmul := ⟨fun z a => residue z * a⟩
  npow := ⟨fun a n => n.repeat (· * a) 1⟩
  add_zero := by from_integers
  add_comm := by from_integers
  add_assoc := by from_integers
  mul_assoc := by from_integers
  mul_comm := by from_integers
  mul_one := by from_integers
  one_mul := by from_integers
  left_distrib := by from_integers
  right_distrib := by from_integers
  mul_zero := by from_integers
  zero_mul := by from_integers
  neg_add_cancel := by from_integers
  pow_zero _ := rfl
  pow_succ _ _ := rfl
  ofNat_succ n := residue_add n 1
  sub_eq_add_neg := Elem.sub_eq
  neg_zsmul := show ∀ z (a : Elem m), residue (-z) * a = -(residue z * a) by from_integers
  intCast_neg := residue_neg

/-- The value at r of the line that is a at 0 and b at 1. -/
def line (a b r : Elem m) : Elem m := a + r * (b - a)

theorem IsPrime.dvd_mul {p a b : Nat} (prime : IsPrime p) (h : p ∣ a * b) : p ∣ a ∨ p ∣ b :=
  match prime.2 (p.gcd a) (Nat.gcd_dvd_left p a) with
  | .inl coprime => .inr (Nat.Coprime.dvd_of_dvd_mul_left coprime h)
  | .inr same => .inl (same ▸ Nat.gcd_dvd_right p a)

theorem Elem.eq_zero_of_mul (prime : IsPrime m.p) {a b : Elem m} (h : a * b = 0) : a = 0 ∨ b = 0 :=
  have zero (c : Elem m) (divides : m.p ∣ c.val) : c = 0 :=
    Elem.ext (Nat.eq_zero_of_dvd_of_lt divides c.reduced)
  (prime.dvd_mul (Nat.dvd_of_mod_eq_zero (congrArg Elem.val h))).imp (zero a) (zero b)

/-- Integers that are close stay different. -/
theorem eq_of_residue_eq {y z : Int} (close : (y - z).natAbs ≤ 2)
    (same : (residue y : Elem m) = residue z) : y = z := by
  have := m.large
  have := Int.eq_zero_of_dvd_of_natAbs_lt_natAbs (residue_eq_iff.mp same) (by omega)
  omega

def Elem.half : Elem m := .ofNat ((m.p + 1) / 2)

theorem Elem.two_mul_half : (2 * half : Elem m) = 1 := by
  have := m.odd
  rw [half, ← residue_natCast, ← residue_two, ← residue_mul, ← residue_one, residue_eq_iff]
  exact ⟨1, by omega⟩

/-- Euclid's algorithm. Modulo p, a is u times the number to invert, and b is v times it. -/
def euclid (a b : Nat) (u v : Int) : Int :=
  if b = 0 then u else euclid b (a % b) v (u - (a / b : Nat) * v)
termination_by b
decreasing_by exact Nat.mod_lt _ (by omega)

/-- The inverse, which every element but 0 has. It is tested, so `euclid` needs no proof. -/
def Elem.inverse? (a : Elem m) : Option { b : Elem m // a * b = 1 } :=
  let b := residue (euclid m.p a.val 0 1)
  if h : a * b = 1 then some ⟨b, h⟩ else none

end Sumcert
