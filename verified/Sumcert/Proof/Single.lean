import Sumcert.Proof.Header
import Sumcert.Proof.Marginals

/-! A proof with one transcript, which is any but a proof in parts, from its header to its seal. -/

namespace Sumcert

open Verifier

def verifySingle (P : Problem) (S : Scale) (digest : Hash) : Verifier Finding := do
  let header ← Header.read
  let T ← lift (header.total P S digest)
  let verify :=
    if header.startsWith marginalsKind then verifyMarginals P S header.version header.plan T
    else verifyTotal P S.weights header.version header.plan T
  let finding ← verify
  readSeal
  return finding

theorem safe_verifySingle {P : Problem} {limit : Nat} (onlyPrimes : OnlyPrimesPass isProbablyPrime)
    (enough : Enough limit P.scale.bits) (digest : Hash) :
    (verifySingle P P.scale digest).Safe limit (·.Holds P P.scale.weights) := by
  refine .skip fun header => safe_bind.mpr (safe_lift.mpr fun T claimed => ?_)
  have ⟨small, boolean⟩ := Header.total_ok claimed
  refine .bind ?_ fun _ holds => .skip fun _ => holds
  split
  · exact safe_verifyMarginals onlyPrimes enough small
  · exact safe_verifyTotal onlyPrimes enough small boolean

end Sumcert
