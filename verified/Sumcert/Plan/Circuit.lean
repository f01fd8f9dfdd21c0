import Sumcert.Basic.Table
import Sumcert.Plan.Gate

/-! What a legal plan yields, and what that tells about the problem. -/

namespace Sumcert

/-- Integer weights, for false and for true, of the variables that are *weighted*. -/
structure Weights where
  table : Table (Option (Int × Int)) none

def Weights.of (W : Weights) (x : Nat) (value : Bool) : Int :=
  match W.table.get x with
  | some (w0, w1) => if value then w1 else w0
  | none => 1

/-- Only counted variables are weighted. -/
def Weights.Fit (W : Weights) (P : Problem) : Prop := ∀ x, P.rank x ≠ 0 → W.table.get x = none

/-- The count under integer weights. -/
def Problem.total (P : Problem) (weight : Nat → Bool → Int) : Int :=
  weightedSum weight (fun a => bit (P.isTrue a)) P.counted .allFalse

/-- The claim that two references are the same function. -/
structure SideClaim where
  left : Ref
  right : Ref

/--
All that the plan needs of a side claim. While the earlier ones are true, its two sides have values
from 0 to 2. So it is enough that they are equal modulo a larger prime.
-/
def SideClaim.Holds (claim : SideClaim) : Prop :=
  ∀ a, (claim.left.value a - claim.right.value a).natAbs ≤ 2 → claim.left.value a = claim.right.value a

structure Circuit where
  finals : List Ref
  /-- The integer M of docs/format.md. -/
  multiplier : Int
  /-- In the sequence of the walk, with the drop claims unless the plan is a refutation. -/
  sides : List SideClaim
  /-- How many gates were made. -/
  gates : Nat
  /-- The gates that a `compute` step lists, if there is one. -/
  listed : Option (List Nat)
  onlyTrue : Bool
  onlyFalse : Bool
  /-- The plan ends in a refutation. -/
  refutes : Bool
  witness : Option (List Lit)

/-- M times the product of the finals. They have no variables. -/
def Circuit.value (C : Circuit) : Int :=
  C.finals.foldr (fun final rest => final.value .allFalse * rest) C.multiplier

/-- Whether the plan's assumptions allow it to prove this total. -/
def Circuit.permits (C : Circuit) (total : Int) : Bool :=
  if total = 0 then !C.onlyTrue else !C.onlyFalse

/-- What is true of the circuit of a legal plan, provided that its side claims hold. -/
structure Circuit.Describes (C : Circuit) (P : Problem) (W : Weights) : Prop where
  counts : P.question = .count → P.total W.of = C.value
  boolean : P.question = .decide → C.value = 0 ∨ C.value = 1
  decides : P.question = .decide → C.permits C.value = true → P.total W.of = C.value
  refutes : C.refutes = true → C.permits C.value = true ∨ P.question = .count →
    ∀ a, P.isTrue a = false
  witness : ∀ lits, C.witness = some lits → P.question = .decide ∧
    (C.permits C.value = true → P.isTrueWith lits = (C.value == 1))

end Sumcert
