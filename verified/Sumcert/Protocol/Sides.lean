import Sumcert.Plan.Circuit
import Sumcert.Protocol.Claim

/-!
# Side claims

All side claims are tested at one random point. If one is false, the difference of its two sides is
a polynomial that is not 0. Each challenge keeps it so, unless it is the one root along its variable.
So the luck of a single hash does not grow with the number of variables.
-/

namespace Sumcert

open Verifier

variable {m : Modulus} {limit : Nat}

/-- The variables that have not been seen, each where it first occurs. -/
def firstOccurrences (seen : Table Bool false) (found : List Nat) : List (List Nat) → List Nat
  | [] => found.reverse
  | [] :: lists => firstOccurrences seen found lists
  | (x :: rest) :: lists =>
    if seen.get x then firstOccurrences seen found (rest :: lists)
    else firstOccurrences (seen.set x true) (x :: found) (rest :: lists)

theorem mem_firstOccurrences {seen : Table Bool false} {found : List Nat} {lists : List (List Nat)}
    (marked : ∀ x, seen.get x = true → x ∈ found) {x : Nat} (mem : x ∈ found ∨ ∃ xs ∈ lists, x ∈ xs) :
    x ∈ firstOccurrences seen found lists := by
  fun_induction firstOccurrences seen found lists with
  | case1 => simpa using mem
  | case2 _ _ _ ih => exact ih marked (by simpa using mem)
  | case3 _ _ _ _ _ _ ih => exact ih marked (by simp at mem ⊢; grind)
  | case4 _ _ _ _ _ _ ih => exact ih (by simp; grind) (by simp at mem ⊢; grind)

def drawPoint (s : Point m) : List Nat → Verifier (Point m)
  | [] => pure s
  | x :: rest => do drawPoint (s.set x (← challenge)) rest

/-- Two extensions that differ for some values of these variables differ for the drawn ones. -/
theorem safe_drawPoint (suits : m.Suits limit) {F G : Point m → Elem m} (hF : ∀ x, Affine x F)
    (hG : ∀ x, Affine x G) {xs : List Nat} {s t : Point m} (same : ∀ x, x ∉ xs → s.get x = t.get x)
    (differ : F t ≠ G t) : (drawPoint s xs).Safe limit fun drawn => F drawn ≠ G drawn := by
  induction xs generalizing s t with
  | nil => exact Point.ext (same · List.not_mem_nil) ▸ differ
  | cons x rest ih =>
    refine (((hF x).quadratic t).agree suits.prime ((hG x).quadratic t)).safe suits fun r agree => ?_
    exact ih (t := t.set x r) (by clear ih agree; grind)
      fun equal => differ (by simpa using agree equal (t.get x))

/-- The claims that were made stand latest first. -/
def claimSides (K : Known m) (s : Point m) (made : ClaimList m) : List SideClaim → Verifier (ClaimList m)
  | [] => pure made
  | side :: rest => do
    let (k, right) ← gateValue K side.right s
    let left ← claim K side.left s k
    claimSides K s (left ++ right ++ made) rest

theorem safe_claimSides {K : Known m} {s : Point m} {made : ClaimList m} {sides : List SideClaim} :
    (claimSides K s made sides).Safe limit fun claims => claims.Hold →
      made.Hold ∧ ∀ side ∈ sides, side.left.gate.extension s = side.right.gate.extension s := by
  induction sides generalizing made with
  | nil => simp [claimSides]
  | cons side rest ih =>
    refine safe_obtain.bind fun (k, right) hr => safe_claim.bind fun left hl => ?_
    refine ih.mono fun claims later hold => ?_
    simp only [ClaimList.hold_append] at later
    have ⟨⟨⟨leftHold, rightHold⟩, before⟩, others⟩ := later hold
    exact ⟨before, List.forall_mem_cons.mpr ⟨(hl leftHold).symm.trans (hr rightHold), others⟩⟩

def sideVariables (sides : List SideClaim) : List Nat :=
  firstOccurrences {} [] (sides.flatMap fun side => [side.left.vars.toList, side.right.vars.toList])

/-- Part 2 of the walk. -/
def testSides (K : Known m) (made : ClaimList m) (sides : List SideClaim) : Verifier (ClaimList m) := do
  claimSides K (← drawPoint .origin (sideVariables sides)) made sides

theorem safe_testSides (suits : m.Suits limit) {K : Known m} {made : ClaimList m}
    {sides : List SideClaim} :
    (testSides K made sides).Safe limit fun claims => claims.Hold →
      made.Hold ∧ ∀ side ∈ sides, side.Holds := by
  by_cases all : ∀ side ∈ sides, side.Holds
  · exact .skip fun s => safe_claimSides.mono fun _ tested hold => ⟨(tested hold).1, all⟩
  · simp only [SideClaim.Holds, Classical.not_forall] at all
    obtain ⟨side, mem, a, close, differ⟩ := all
    let xs := sideVariables sides
    let t : Point m := Point.origin.setAll (fun x => .ofBool (a x)) xs
    have value (A : Ref) (ofSide : A = side.left ∨ A = side.right) :
        A.gate.extension t = residue (A.value a) := by
      have drawn (x) (hx : x ∈ A.vars) : x ∈ xs := mem_firstOccurrences (by simp)
        (.inr ⟨A.vars.toList, List.mem_flatMap.mpr ⟨side, mem, by grind⟩, hx⟩)
      rw [A.dependsOn a (fun x => x ∈ xs && a x) (by simp +contextual [drawn])]
      exact A.valid.extends.corners _ _ fun x => by by_cases h : x ∈ xs <;> simp [t, h]
    refine (safe_drawPoint (t := t) suits side.left.valid.extends.affine side.right.valid.extends.affine
      (by simp +contextual [t, xs]) ?_).bind fun s apart => ?_
    · rw [value _ (.inl rfl), value _ (.inr rfl)]
      exact fun same => differ (eq_of_residue_eq close same)
    · exact safe_claimSides.mono fun _ tested hold => (apart ((tested hold).2 side mem)).elim

end Sumcert
