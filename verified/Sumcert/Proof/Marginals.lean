import Sumcert.Basic.Bytes
import Sumcert.Proof.Ordinary
import Sumcert.Protocol.Marginals

/-! A proof of a total and its marginals. -/

namespace Sumcert

open Verifier

def marginalsKind : UInt8 := 129

/-- The integers with these signed lengths, and the offset after them. -/
def readIntegers (plan : ByteArray) (offset : Nat) (lengths : List Int) :
    Except String (List Int × Nat) := do
  let mut integers := #[]
  let mut offset := offset
  for signed in lengths do
    let length := signed.natAbs
    require (offset + length ≤ plan.size) "the marginals are cut short"
    require (length = 0 ∨ plan[offset]! ≠ 0) "a marginal starts with a zero byte"
    integers := integers.push (signed.sign * bigEndianAt plan offset length)
    offset := offset + length
  return (integers.toList, offset)

/-- Each variable of the first step with its claimed total, and the rest of the plan. -/
def readClaims (plan : ByteArray) : Except String (List (Nat × Int) × ByteArray) := do
  let (step, cursor) ← Step.decode plan {}
  let (common :: shares, offset) ← readIntegers plan cursor.offset step.numbers
    | throw "the marginals lack their common factor"
  require (shares.length = step.lits.length) "the marginals are not as many as their variables"
  return (step.lits.zipWith (fun x share => (x.toNat, common * share)) shares, plan.extract offset plan.size)

def verifyMarginals (P : Problem) (S : Scale) (version : Nat) (plan : ByteArray) (T : Int) :
    Verifier Finding := do
  ensure (P.question = .count) "illegal step: only a count has marginals"
  let (claims, rest) ← lift (asIllegal (readClaims plan))
  let ascending := claims.mergeSort (·.1 ≤ ·.1)
  ensure (ascending.map (·.1) = P.counted)
    "illegal step: the marginals are not those of the counted variables"
  let bound := 1 <<< S.bits
  ensure (∀ claim ∈ claims, claim.2.natAbs ≤ bound) "false claim: a marginal is too large"
  let m ← drawPrime isProbablyPrime
  let (W, z) ← marginalRounds m S.weights T claims
  let C ← lift (lower P W version rest)
  walk m C z
  return {
    total := T
    hasModel := hasModel P S.weights T C.refutes
    witness := none
    marginals := ascending.map (·.2) }

theorem safe_verifyMarginals {P : Problem} {limit version : Nat} {plan : ByteArray} {T : Int}
    (onlyPrimes : OnlyPrimesPass isProbablyPrime) (enough : Enough limit P.scale.bits)
    (small : T.natAbs ≤ 2 ^ P.scale.bits) :
    (verifyMarginals P P.scale version plan T).Safe limit (·.Holds P P.scale.weights) := by
  refine safe_bind.mpr (safe_ensure.mpr fun counts => .skip fun (claims, rest) => ?_)
  refine safe_bind.mpr (safe_ensure.mpr fun counted => safe_bind.mpr (safe_ensure.mpr fun bounded => ?_))
  rw [Nat.one_shiftLeft] at bounded
  have same : P.counted.Perm (claims.map (·.1)) := counted ▸ (List.mergeSort_perm ..).map _
  let error (claim : Nat × Int) := P.totalOf P.scale.weights.of (fun a => P.isTrue a && a claim.1) - claim.2
  refine (safe_drawPrime onlyPrimes ((P.totalOf P.scale.weights.of P.isTrue - T) :: claims.map error)
    (List.forall_mem_cons.mpr ⟨P.error_bound _ small,
      List.forall_mem_map.mpr fun claim mem => P.error_bound _ (bounded claim mem)⟩)
    enough.prime).bind fun m ⟨prime, exact⟩ => ?_
  refine (safe_marginalRounds prime enough.challenge T (same.nodup (P.variables_nodup.filter _))
    fun _ => same.mem_iff.mpr).bind fun (W, z) follow => ?_
  refine safe_bind.mpr (safe_lift.mpr fun C lowered => ?_)
  refine (safe_walk prime enough.challenge C z).bind fun _ ⟨sides, congruent⟩ => safe_pure.mpr ?_
  have describes := lower_sound lowered sides
  simp only [List.forall_mem_cons, List.forall_mem_map] at exact
  have ⟨total, marginals⟩ := exact (follow (describes.counts counts ▸ congruent))
  obtain rfl := Int.eq_of_sub_eq_zero total
  have valid := valid_of_lower lowered
  refine ⟨rfl, fun _ => hasModel_sound valid (describes.refutes · (.inr counts)), nofun, ?_⟩
  rintro _ ⟨⟩
  rw [← counted, List.map_map]
  exact List.map_congr_left fun claim mem =>
    (Int.eq_of_sub_eq_zero (marginals claim (List.mem_mergeSort.mp mem))).symm

end Sumcert
