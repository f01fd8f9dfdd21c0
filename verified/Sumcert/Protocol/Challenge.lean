import Sumcert.Protocol.Digits
import Sumcert.Protocol.Roots
import Sumcert.Protocol.Verifier

/-! The prover's messages and the verifier's challenges, which are elements of the field. -/

namespace Sumcert

open Verifier

variable {m : Modulus} {limit : Nat}

def readElem : Verifier (Elem m) :=
  reading 16 fun bytes =>
    let n := littleEndian bytes 0 16
    if h : n < m.p then done ⟨n, h⟩ else fail "false claim: a message is not below the prime"

def challenge : Verifier (Elem m) := squeezing fun hash => done (.ofNat (Hash.toNat hash))

/-- What the protocol needs: a field, and room for two lucky values of each challenge. -/
structure Modulus.Suits (m : Modulus) (limit : Nat) : Prop where
  prime : IsPrime m.p
  enough : 2 ^ 131 ≤ limit

/-- The rule for a challenge: what holds for all of its values but two may be assumed. -/
theorem Mostly.safe {α : Type} {P : Elem m → Prop} (mostly : Mostly P) (suits : m.Suits limit)
    {next : Elem m → Verifier α} {Q : α → Prop} (rest : ∀ r, P r → (next r).Safe limit Q) :
    (challenge >>= next).Safe limit Q := by
  have ⟨u, v, others⟩ := mostly
  have ⟨lucky, few, all⟩ := hashes_with_remainders (Nat.le_of_lt m.large) [u.val, v.val]
  refine ⟨lucky, Nat.le_trans few suits.enough, fun hash other => rest _ (others _ ?_ ?_)⟩
  all_goals
    rintro rfl
    exact other (all hash (by simp [Elem.ofNat]))

end Sumcert
