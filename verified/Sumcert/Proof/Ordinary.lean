import Sumcert.Hash.Primality
import Sumcert.Plan.Lower
import Sumcert.Proof.Bound
import Sumcert.Proof.Finding
import Sumcert.Protocol.Prime
import Sumcert.Protocol.Walk

/-! A proof of a total alone, from its plan to the end of its walk. -/

namespace Sumcert

open Verifier

/-- Gives an error its reason. -/
def asIllegal {α : Type} (result : Except String α) : Except String α :=
  result.mapError ("illegal step: " ++ ·)

@[simp] theorem asIllegal_ok {α : Type} {result : Except String α} {a : α} :
    asIllegal result = .ok a ↔ result = .ok a := by
  cases result <;> simp [asIllegal, Except.mapError]

def verifyTotal (P : Problem) (W : Weights) (version : Nat) (plan : ByteArray) (T : Int) :
    Verifier Finding := do
  let C ← lift (lower P W version plan)
  ensure (C.permits T) "illegal step: the plan assumes a move of the player who loses"
  -- The witness of a true answer is the winner's. This test spares the proof of that.
  let winners := ∀ l ∈ C.witness.getD [],
    if T = 1 then Existential (P.rank l.var) else Universal (P.rank l.var)
  let m ← drawPrime isProbablyPrime
  walk m C T
  ensure winners "illegal step: the witness is not the winner's"
  return { total := T, hasModel := hasModel P W T C.refutes, witness := C.witness, marginals := none }

variable {P : Problem} {limit version : Nat} {plan : ByteArray} {T : Int}

theorem valid_of_lower {W : Weights} {C : Circuit} (lowered : lower P W version plan = .ok C) : P.Valid := by
  unfold lower at lowered
  split at lowered <;> simp_all only [throw_ok]

theorem Problem.error_bound (P : Problem) (f : Assignment → Bool) (small : T.natAbs ≤ 2 ^ P.scale.bits) :
    (P.totalOf P.scale.weights.of f - T).natAbs ≤ 2 ^ (P.scale.bits + 1) := by
  have := P.totalOf_bound f
  omega

theorem safe_verifyTotal (onlyPrimes : OnlyPrimesPass isProbablyPrime) (enough : Enough limit P.scale.bits)
    (small : T.natAbs ≤ 2 ^ P.scale.bits) (boolean : P.question = .decide → T = 0 ∨ T = 1) :
    (verifyTotal P P.scale.weights version plan T).Safe limit (·.Holds P P.scale.weights) := by
  refine safe_bind.mpr (safe_lift.mpr fun C lowered => safe_bind.mpr (safe_ensure.mpr fun permits => ?_))
  refine (safe_drawPrime onlyPrimes [P.totalOf P.scale.weights.of P.isTrue - T]
    (by simpa using P.error_bound _ small) enough.prime).bind fun m ⟨prime, exact⟩ => ?_
  refine (safe_walk prime enough.challenge C T).bind fun _ ⟨sides, congruent⟩ => ?_
  refine safe_bind.mpr (safe_ensure.mpr fun winners => safe_pure.mpr ?_)
  have describes := lower_sound lowered sides
  have value : C.value = T := by
    cases question : P.question with
    | count =>
      rw [← describes.counts question] at congruent ⊢
      exact Int.eq_of_sub_eq_zero (exact (List.forall_mem_singleton.mpr congruent) _ (.head _))
    | decide =>
      have := describes.boolean question
      have := boolean question
      have := m.large
      exact Int.eq_of_sub_eq_zero (Int.eq_zero_of_dvd_of_natAbs_lt_natAbs congruent (by omega))
  subst value
  have total : C.value = P.totalOf P.scale.weights.of P.isTrue := by
    cases question : P.question with
    | count => exact (describes.counts question).symm
    | decide => exact (describes.decides question permits).symm
  refine ⟨total, fun has stated => ?_, fun lits stated => ?_, nofun⟩
  · exact hasModel_sound (valid_of_lower lowered) (describes.refutes · (.inl permits)) (total ▸ stated)
  · have ⟨decides, wins⟩ := describes.witness lits stated
    rw [show C.witness = some lits from stated] at winners
    exact ⟨decides, wins permits, by simpa using winners⟩

end Sumcert
