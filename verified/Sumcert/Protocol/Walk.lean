import Sumcert.Computed.Known
import Sumcert.Protocol.Agenda
import Sumcert.Protocol.Sides

/-! The walk of docs/format.md, which shows a circuit's side claims and its value modulo p. -/

namespace Sumcert

open Verifier

variable {m : Modulus} {limit : Nat}

/-- Part 1 of the walk. The claims that were made stand latest first. -/
def multiplyFinals (K : Known m) (k : Elem m) (made : ClaimList m) :
    List Ref → Verifier (Elem m × ClaimList m)
  | [] => pure (k, made)
  | final :: rest => do
    let (value, claims) ← gateValue K final .origin
    multiplyFinals K (k * value) (claims ++ made) rest

theorem safe_multiplyFinals {K : Known m} {k : Elem m} {made : ClaimList m} {finals : List Ref} :
    (multiplyFinals K k made finals).Safe limit fun (product, claims) => claims.Hold →
      made.Hold ∧ ∀ M : Int, product * residue M =
        k * residue (finals.foldr (fun final rest => final.value .allFalse * rest) M) := by
  induction finals generalizing k made with
  | nil => simp [multiplyFinals]
  | cons final rest ih =>
    refine safe_obtain.bind fun (value, own) right => ih.mono fun (product, claims) later hold => ?_
    have ⟨hold, equal⟩ := later hold
    rw [ClaimList.hold_append] at hold
    refine ⟨hold.2, fun M => ?_⟩
    rw [equal, right hold.1, final.valid.extends.corners .origin .allFalse Point.get_origin,
      List.foldr_cons, residue_mul, Lean.Grind.Semiring.mul_assoc, Ref.value]

def walkWith (K : Known m) (C : Circuit) (total : Int) : Verifier Unit := do
  let (product, claims) ← multiplyFinals K 1 [] C.finals
  ensure (product * residue C.multiplier = residue total)
    "false claim: the answer does not follow from the final gates"
  let claims ← testSides K claims C.sides
  let agenda ← lift (Agenda.addAll (.replicate C.gates none) claims.reverse)
  agenda.settle K C.gates

theorem safe_walkWith (suits : m.Suits limit) (K : Known m) (C : Circuit) (total : Int) :
    (walkWith K C total).Safe limit fun _ =>
      (∀ side ∈ C.sides, side.Holds) ∧ (m.p : Int) ∣ C.value - total := by
  refine safe_multiplyFinals.bind fun (product, made) finals => ?_
  refine safe_bind.mpr (safe_ensure.mpr fun test => (safe_testSides suits).bind fun claims sides => ?_)
  refine safe_bind.mpr (safe_lift.mpr fun agenda added => ?_)
  refine (Agenda.safe_settle suits).mono fun _ holds => ?_
  have ⟨hold, sides⟩ := sides fun c mem =>
    (Agenda.addAll_sound added holds).2 c (List.mem_reverse.mpr mem)
  refine ⟨sides, residue_eq_iff.mp ?_⟩
  rw [← test, (finals hold).2, Lean.Grind.Semiring.one_mul, Circuit.value]

def walk (m : Modulus) (C : Circuit) (total : Int) : Verifier Unit :=
  match C.listed with
  | none => walkWith (m := m) .leaves C total
  | some listed => walkWith (C.computed m listed) C total

/-- Unless a challenge is lucky, the walk accepts only true side claims, and the right total modulo p. -/
theorem safe_walk (prime : IsPrime m.p) (enough : 2 ^ 131 ≤ limit) (C : Circuit) (total : Int) :
    (walk m C total).Safe limit fun _ =>
      (∀ side ∈ C.sides, side.Holds) ∧ (m.p : Int) ∣ C.value - total := by
  unfold walk
  split <;> exact safe_walkWith ⟨prime, enough⟩ ..

end Sumcert
