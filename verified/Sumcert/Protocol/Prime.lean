import Sumcert.Protocol.Digits
import Sumcert.Protocol.Field
import Sumcert.Protocol.Verifier

/-! Drawing the prime. A false total stays false modulo all but a few of them. -/

namespace Sumcert

open Verifier

/-- Bits 1 to 125 of the hash, with bits 0 and 126 set. -/
def candidate (hash : Hash) : Modulus where
  p := 2 ^ 126 + Hash.toNat hash % 2 ^ 126 / 2 * 2 + 1
  large := by omega
  odd := by omega

/-- One candidate in 44 is prime, so the chance that the tries run out is below 2^-2000. -/
def drawPrime (test : Nat → Bool) (tries : Nat := 65536) : Verifier Modulus :=
  match tries with
  | 0 => fail "past a limit: no candidate is prime"
  | tries + 1 => do
    let m := candidate (← squeeze)
    if test m.p then return m else drawPrime test tries

theorem large_prime_factors {d : Nat} (positive : 0 < d) :
    ∃ factors : List Nat, 2 ^ (126 * factors.length) ≤ d ∧
      ∀ p, IsPrime p → 2 ^ 126 < p → p ∣ d → p ∈ factors := by
  induction d using Nat.strongRecOn with | _ d ih =>
  by_cases h : ∃ p, IsPrime p ∧ 2 ^ 126 < p ∧ p ∣ d
  · obtain ⟨p, prime, large, rest, rfl⟩ := h
    have positive := Nat.pos_of_mul_pos_left positive
    have ⟨factors, few, all⟩ := ih rest ((Nat.lt_mul_iff_one_lt_left positive).mpr prime.1) positive
    refine ⟨p :: factors, ?_, fun q qPrime qLarge divides => ?_⟩
    · rw [List.length_cons, Nat.mul_succ, Nat.pow_add, Nat.mul_comm]
      exact Nat.mul_le_mul (Nat.le_of_lt large) few
    · rcases qPrime.dvd_mul divides with first | later
      · exact List.mem_cons.mpr (.inl ((prime.2 q first).resolve_left (by omega)))
      · exact List.mem_cons_of_mem _ (all q qPrime qLarge later)
  · exact ⟨[], positive, fun p prime large divides => (h ⟨p, prime, large, divides⟩).elim⟩

variable {test : Nat → Bool} {limit tries B : Nat}

/-- Each number is the candidate of 2^131 hashes. -/
theorem safe_drawPrime_avoiding (onlyPrimes : OnlyPrimesPass test) (avoid : List Nat)
    (enough : 2 ^ 131 * avoid.length ≤ limit) :
    (drawPrime test tries).Safe limit fun m => IsPrime m.p ∧ m.p ∉ avoid := by
  have ⟨lucky, few, all⟩ := hashes_with_remainders (Nat.le_refl _)
    (avoid.map (· - 2 ^ 126) ++ avoid.map (· - 2 ^ 126 - 1))
  simp only [List.length_append, List.length_map] at few
  induction tries with
  | zero => exact safe_fail
  | succ tries ih =>
    refine safe_bind.mpr (safe_squeeze.mpr ⟨lucky, by omega, fun hash other => ?_⟩)
    have value : (candidate hash).p = 2 ^ 126 + Hash.toNat hash % 2 ^ 126 / 2 * 2 + 1 := rfl
    dsimp only
    split
    · refine ⟨onlyPrimes _ (candidate hash).large (by omega) ‹_›, fun mem => other (all hash ?_)⟩
      simp only [List.mem_append, List.mem_map]
      by_cases odd : Hash.toNat hash % 2 = 1
      · exact .inl ⟨_, mem, by omega⟩
      · exact .inr ⟨_, mem, by omega⟩
    · exact ih

/-- If the drawn prime divides some small differences, which were settled before, they are all 0. -/
theorem safe_drawPrime (onlyPrimes : OnlyPrimesPass test) (differences : List Int)
    (small : ∀ d ∈ differences, d.natAbs ≤ 2 ^ (B + 1)) (enough : 2 ^ 131 * ((B + 1) / 126) ≤ limit) :
    (drawPrime test tries).Safe limit fun m =>
      IsPrime m.p ∧ ((∀ d ∈ differences, (m.p : Int) ∣ d) → ∀ d ∈ differences, d = 0) := by
  by_cases zero : ∀ d ∈ differences, d = 0
  · exact (safe_drawPrime_avoiding onlyPrimes [] (by simp)).mono fun _ h => ⟨h.1, fun _ => zero⟩
  · obtain ⟨d, mem, nonzero⟩ : ∃ d ∈ differences, d ≠ 0 := by simpa using zero
    have ⟨factors, few, all⟩ := large_prime_factors (Int.natAbs_pos.mpr nonzero)
    have := (Nat.pow_le_pow_iff_right (by decide)).mp (Nat.le_trans few (small d mem))
    refine (safe_drawPrime_avoiding onlyPrimes factors (by omega)).mono fun m ⟨prime, avoided⟩ => ?_
    exact ⟨prime, fun divides =>
      (avoided (all _ prime m.large (Int.ofNat_dvd_left.mp (divides d mem)))).elim⟩

end Sumcert
