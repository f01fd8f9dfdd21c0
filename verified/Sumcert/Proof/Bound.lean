import Sumcert.Proof.Scale

/-! The forgery bound. -/

namespace Sumcert

/-- b in docs/soundness.md, for n variables and totals of up to 2^B. -/
def boundBits (n B : Nat) : Nat := min (126 - bitLength (n + 2)) (119 - bitLength ((B + 1) / 126))

/-- Each hash that a forger tries is lucky with a probability of at most 2 to the minus this. -/
def securityBits (P : Problem) : Nat := boundBits P.n P.scale.bits

/-- So many lucky hashes cover a challenge, and the primes that divide the error of a total. -/
structure Enough (limit B : Nat) : Prop where
  challenge : 2 ^ 131 ≤ limit
  prime : 2 ^ 131 * ((B + 1) / 126) ≤ limit

theorem enough_boundBits {n B : Nat} (positive : 0 < boundBits n B) :
    Enough (2 ^ (256 - boundBits n B)) B where
  challenge := Nat.pow_le_pow_right (by decide) (by unfold boundBits; omega)
  prime := by
    refine Nat.le_trans (Nat.mul_le_mul_left _ (Nat.le_of_lt (lt_pow_bitLength _))) ?_
    rw [← Nat.pow_add]
    exact Nat.pow_le_pow_right (by decide) (by unfold boundBits at *; omega)

end Sumcert
