import Sumcert.Plan.Circuit
import Sumcert.Protocol.Extension
import Sumcert.Protocol.Slopes

/-!
# The rounds for marginals

Multiply each counted variable's weight for true by a scale. The total is then a line in each scale,
and where all scales are 1, its slope in one of them is that variable's marginal.
-/

namespace Sumcert

open Verifier

variable {m : Modulus} {limit : Nat}

/-- The count, under integer weights, of the models in which x is true. -/
def Problem.marginalTotal (P : Problem) (weight : Nat → Bool → Int) (x : Nat) : Int :=
  weightedSum weight (fun a => bit (P.isTrue a && a x)) P.counted .allFalse

/-- The weights for the rest of the plan. Each of the given variables is weighted. -/
def Weights.scaled (W : Weights) (scales : Point m) : List Nat → Weights
  | [] => W
  | x :: rest =>
    let scaled : Int := (residue (W.of x true) * scales.get x).val
    ⟨(W.scaled scales rest).table.set x (some (W.of x false, scaled))⟩

/-- Gives the weights for the rest of the plan, and the total that is claimed under them. -/
def marginalRounds (m : Modulus) (W : Weights) (total : Int) (claims : List (Nat × Int)) :
    Verifier (Weights × Int) := do
  let xs := claims.map (·.1)
  let (d, factors) ← combineSlopes (m := m) 0 [] claims
  let (scales, z) ← scaleRounds (Point.origin.setAll (fun _ => 1) xs) (residue total) d factors
  return (W.scaled scales xs, z.val)

variable {P : Problem} {W : Weights} {xs : List Nat} {s : Point m} {x : Nat}

def Weights.scaledAt (W : Weights) (xs : List Nat) (s : Point m) (x : Nat) (value : Bool) : Elem m :=
  if x ∈ xs ∧ value then residue (W.of x true) * s.get x else residue (W.of x value)

theorem Weights.residue_scaled (value : Bool) :
    residue ((W.scaled s xs).of x value) = W.scaledAt xs s x value := by
  induction xs with
  | nil => simp [scaled, scaledAt]
  | cons y rest ih =>
    rw [of, scaled, Table.get_set]
    by_cases same : x = y
    · cases value <;> simp [same, scaledAt, residue_val]
    · simpa [same, scaledAt, of] using ih

/-- Z of docs/soundness.md, for the models that `keep` selects. -/
def Problem.totalAt (P : Problem) (W : Weights) (xs : List Nat) (keep : Assignment → Bool)
    (s : Point m) : Elem m :=
  weightedSum (W.scaledAt xs s) (fun a => residue (bit (keep a))) P.counted .allFalse

/-- A scale multiplies the models in which its variable is true. -/
theorem Problem.totalAt_set (mem : x ∈ xs) (counted : x ∈ P.counted) (s : Point m) (r : Elem m) :
    P.totalAt W xs P.isTrue (s.set x r) = 1 * P.totalAt W xs P.isTrue (s.set x 1)
      + (r - 1) * P.totalAt W xs (fun a => P.isTrue a && a x) (s.set x 1) := by
  simp only [totalAt, ← weightedSum_linear]
  refine weightedSum_local ((List.nodup_range' ..).sublist List.filter_sublist) counted
    (fun y other => funext fun _ => by simp [Weights.scaledAt, other]) (fun a => ?_) _
  simp [Weights.scaledAt, mem, residue_zero]
  grind

theorem Problem.affine_totalAt (mem : x ∈ xs) (counted : x ∈ P.counted) :
    Affine (m := m) x (P.totalAt W xs P.isTrue) := by
  intro s r
  rw [totalAt_set mem counted s r, totalAt_set mem counted s 0]
  grind [line]

theorem Problem.totalAt_ones (ones : ∀ x ∈ xs, s.get x = 1) (keep : Assignment → Bool) :
    P.totalAt W xs keep s = residue (weightedSum W.of (fun a => bit (keep a)) P.counted .allFalse) := by
  rw [residue_weightedSum, totalAt]
  congr 1
  funext x value
  unfold Weights.scaledAt
  split
  next h => rw [ones x h.1, h.2, Lean.Grind.Semiring.mul_one]
  next => rfl

theorem Problem.slope_totalAt (ones : ∀ x ∈ xs, s.get x = 1) (mem : x ∈ xs) (counted : x ∈ P.counted) :
    slope (P.totalAt W xs P.isTrue) x s = residue (P.marginalTotal W.of x) := by
  rw [slope, totalAt_set mem counted s 0, show s.set x 1 = s from ones x mem ▸ s.set_get x,
    marginalTotal, ← totalAt_ones (W := W) ones]
  grind

/-- If the new total is right modulo p, so are the old one and the marginals, unless by luck. -/
theorem safe_marginalRounds (prime : IsPrime m.p) (enough : 2 ^ 131 ≤ limit)
    (total : Int) {claims : List (Nat × Int)} (nodup : (claims.map (·.1)).Nodup)
    (counted : ∀ x ∈ claims.map (·.1), x ∈ P.counted) :
    (marginalRounds m W total claims).Safe limit fun (scaled, z) =>
      (m.p : Int) ∣ P.total scaled.of - z →
        (m.p : Int) ∣ P.total W.of - total ∧
        ∀ c ∈ claims, (m.p : Int) ∣ P.marginalTotal W.of c.1 - c.2 := by
  let xs := claims.map (·.1)
  let start : Point m := Point.origin.setAll (fun _ => 1) xs
  let Z : Point m → Elem m := P.totalAt W xs P.isTrue
  have ones (x) (mem : x ∈ xs) : start.get x = 1 := by rw [Point.get_setAll, if_pos mem]
  refine (safe_combineSlopes ⟨prime, enough⟩ Z start).bind ?_
  intro (d, factors) ⟨(names : _ = xs), combined⟩
  refine (safe_scaleRounds (Z := Z) ⟨prime, enough⟩ (names ▸ nodup)
    (names ▸ fun x mem => ⟨P.affine_totalAt mem (counted x mem), ones x mem⟩)).bind ?_
  intro (scales, z) moved
  refine Verifier.safe_pure.mpr ?_
  simp only [← residue_eq_iff, residue_val]
  intro last
  have ⟨first, sum⟩ := moved (by
    simp only [← last, Problem.total, residue_weightedSum, Weights.residue_scaled]
    rfl)
  refine ⟨(first.trans (P.totalAt_ones ones _)).symm, fun c mem => ?_⟩
  have named : c.1 ∈ xs := List.mem_map_of_mem mem
  rw [(combined sum).2 c mem, P.slope_totalAt ones named (counted _ named)]

end Sumcert
