import Sumcert.Protocol.Challenge
import Sumcert.Protocol.Known

/-!
# Claims

Each function of the walk returns the claims that it makes. Its theorem says that, unless a
challenge is lucky, what it was given is true if they are.
-/

namespace Sumcert

open Verifier

variable {m : Modulus}

/-- That the extension of a reference has some value at a point. -/
structure Claim (m : Modulus) where
  ref : Ref
  point : Point m
  value : Elem m

def Claim.Holds (c : Claim m) : Prop := c.value = c.ref.gate.extension c.point

abbrev ClaimList (m : Modulus) := List (Claim m)

def ClaimList.Hold (claims : ClaimList m) : Prop := ∀ c ∈ claims, c.Holds

@[simp] theorem ClaimList.hold_append {first second : ClaimList m} :
    Hold (first ++ second) ↔ first.Hold ∧ second.Hold := List.forall_mem_append

def claim (K : Known m) (A : Ref) (s : Point m) (k : Elem m) : Verifier (ClaimList m) :=
  match K.leaf s A.gate with
  | some value => if value = k then pure [] else fail "false claim: a known gate has another value"
  | none => pure [⟨A, s, k⟩]

/-- `meaning` turns the message into the value of the reference. -/
@[inline] def obtain (meaning : Elem m → Elem m) (K : Known m) (A : Ref) (s : Point m) :
    Verifier (Elem m × ClaimList m) :=
  match K.leaf s A.gate with
  | some value => pure (value, [])
  | none => do
    let k := meaning (← readElem)
    return (k, [⟨A, s, k⟩])

/-- The value of a reference, from that of its gate. -/
def Gate.signed (k : Elem m) : Gate → Elem m
  | .not gate => 1 - gate.signed k
  | _ => k

/-- `value` of docs/format.md. The message is the value of the gate, without the negation. -/
def gateValue (K : Known m) (A : Ref) (s : Point m) : Verifier (Elem m × ClaimList m) :=
  obtain (A.gate.signed ·) K A s

def operandValue (K : Known m) (A : Ref) (s : Point m) : Verifier (Elem m × ClaimList m) :=
  obtain id K A s

def cofactors (K : Known m) (x : Nat) (A : Ref) (s : Point m) :
    Verifier (Elem m × Elem m × ClaimList m) := do
  let a0 ← readElem
  let a1 ← readElem
  let r ← challenge
  let claims ← claim K A (s.set x r) (line a0 a1 r)
  return (a0, a1, claims)

variable {limit : Nat} {K : Known m} {A : Ref} {s : Point m}

theorem safe_claim {k : Elem m} :
    (claim K A s k).Safe limit fun claims => claims.Hold → k = A.gate.extension s := by
  fun_cases claim K A s k with
  | case1 found => exact fun _ => K.leaf_sound A.valid found
  | case2 => exact safe_fail
  | case3 => exact fun hold => hold _ (List.mem_singleton_self _)

theorem safe_obtain {meaning : Elem m → Elem m} :
    (obtain meaning K A s).Safe limit fun (k, claims) => claims.Hold → k = A.gate.extension s := by
  fun_cases obtain meaning K A s with
  | case1 _ found => exact fun _ => K.leaf_sound A.valid found
  | case2 => exact .skip fun _ hold => hold _ (List.mem_singleton_self _)

theorem safe_cofactors (suits : m.Suits limit) {x : Nat} :
    (cofactors K x A s).Safe limit fun (a0, a1, claims) =>
      claims.Hold → a0 = A.gate.extension (s.set x 0) ∧ a1 = A.gate.extension (s.set x 1) := by
  refine .skip fun a0 => .skip fun a1 => ?_
  refine ((isQuadratic_line a0 a1).agree suits.prime ((A.valid.extends.affine x).quadratic s)).safe
    suits fun r same => safe_claim.bind fun claims onLine hold => ?_
  have same := same (onLine hold)
  exact ⟨by simpa using same 0, by simpa using same 1⟩

end Sumcert
