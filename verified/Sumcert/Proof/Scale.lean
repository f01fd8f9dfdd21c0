import Sumcert.Basic.Product
import Sumcert.Basic.Tabulate
import Sumcert.Plan.Circuit

/-!
# Integer weights

The protocol works with integers. Each counted variable's weights are its unit times two integers, so
a count is the product of the units times a total, which has a known number of bits.
-/

namespace Sumcert

structure Scaled where
  w0 : Int := 1
  w1 : Int := 1
  unit : Rat := 1

def Scaled.of (ifFalse ifTrue : Rat) : Scaled :=
  let w0 := ifFalse.num * ifTrue.den
  let w1 := ifTrue.num * ifFalse.den
  let g := Int.gcd w0 w1
  if g = 0 then ⟨0, 0, 1⟩ else ⟨w0 / g, w1 / g, mkRat g (ifFalse.den * ifTrue.den)⟩

theorem Scaled.unit_mul_share {v : Rat} {g other : Nat} (divides : (g : Int) ∣ v.num * other)
    (nonzero : other ≠ 0) : mkRat g (v.den * other) * (v.num * other / g : Int) = v := by
  rw [← Rat.mkRat_one, Rat.mkRat_mul_mkRat, Int.mul_ediv_cancel' divides, Nat.mul_one,
    Rat.mkRat_mul_right nonzero, Rat.mkRat_self]

theorem Scaled.of_spec (ifFalse ifTrue : Rat) :
    (of ifFalse ifTrue).unit * (of ifFalse ifTrue).w0 = ifFalse
      ∧ (of ifFalse ifTrue).unit * (of ifFalse ifTrue).w1 = ifTrue := by
  simp only [of]
  split
  next zero =>
    simp only [Int.gcd_eq_zero_iff, Int.mul_eq_zero, Int.natCast_eq_zero, Rat.den_nz, or_false,
      Rat.num_eq_zero] at zero
    simp [zero]
  next =>
    refine ⟨unit_mul_share (Int.gcd_dvd_left ..) ifTrue.den_nz, ?_⟩
    rw [Nat.mul_comm]
    exact unit_mul_share (Int.gcd_dvd_right ..) ifFalse.den_nz

def bitLength (v : Nat) : Nat := if v = 0 then 0 else v.log2 + 1

theorem lt_pow_bitLength (v : Nat) : v < 2 ^ bitLength v := by
  unfold bitLength
  split
  · omega
  · exact Nat.lt_log2_self

/-- The product, which is reduced only once. -/
def multiplyAll (factors : List Rat) : Rat :=
  .divInt (balancedProduct (factors.map Rat.num)) (balancedProduct (factors.map fun v => v.den))

@[simp] theorem multiplyAll_eq (factors : List Rat) : multiplyAll factors = factors.prod := by
  simp only [multiplyAll, balancedProduct_eq]
  induction factors with
  | nil => rfl
  | cons v rest ih =>
    simp only [List.map_cons, product_cons, List.prod_cons]
    rw [← Rat.divInt_mul_divInt, ih, Rat.num_divInt_den]

/-- What a variable with these weights adds to B. -/
def Weights.bits (W : Weights) (x : Nat) : Nat :=
  bitLength ((W.of x false).natAbs + (W.of x true).natAbs - 1 : Int).natAbs

structure Scale where
  weights : Weights
  /-- U in docs/format.md. -/
  unit : Rat
  /-- B in docs/format.md. -/
  bits : Nat

def Scale.table (counted : List Nat) (weights : List (Nat × Rat × Rat)) : Table Scaled {} :=
  let given := Table.ofList weights
  .tabulate counted fun x =>
    match given.get x with
    | some (ifFalse, ifTrue) => .of ifFalse ifTrue
    | none => {}

def Scale.of (counted : List Nat) (weights : List (Nat × Rat × Rat)) : Scale :=
  let scaled := Scale.table counted weights
  let W : Weights := ⟨.tabulate counted fun x =>
    let ⟨w0, w1, _⟩ := scaled.get x
    if w0 = 1 ∧ w1 = 1 then none else some (w0, w1)⟩
  { weights := W
    unit := multiplyAll ((counted.map fun x => (scaled.get x).unit).filter (· ≠ 1))
    bits := (counted.map W.bits).sum }

def Problem.scale (P : Problem) : Scale := .of P.counted P.weights

/-- The total of the assignments to the counted variables at which `f` is true. -/
def Problem.totalOf (P : Problem) (weight : Nat → Bool → Int) (f : Assignment → Bool) : Int :=
  weightedSum weight (fun a => bit (f a)) P.counted .allFalse

theorem Problem.weight_eq (P : Problem) {x : Nat} (mem : x ∈ P.counted) (value : Bool) :
    P.weight x value = ((Scale.table P.counted P.weights).get x).unit * P.scale.weights.of x value := by
  simp only [weight, scale, Scale.of, Scale.table, Weights.of, Table.get_tabulate, Table.get_ofList,
    mem, if_true]
  cases P.weights.lookup x with
  | none => simp
  | some pair =>
    have := Scaled.of_spec pair.1 pair.2
    grind

theorem weightedSum_scale {w : Nat → Bool → Rat} {W : Nat → Bool → Int} {unit : Nat → Rat}
    {xs : List Nat} (h : ∀ x ∈ xs, ∀ value, w x value = unit x * W x value) (f : Assignment → Bool)
    (a : Assignment) :
    weightedSum w (fun a => if f a then 1 else 0) xs a
      = (xs.map unit).prod * (weightedSum W (fun a => bit (f a)) xs a : Int) := by
  induction xs generalizing a with
  | nil => cases h : f a <;> simp [weightedSum, h]
  | cons x rest ih =>
    simp only [weightedSum, ih fun y mem => h y (.tail _ mem), h x (.head _), List.map_cons,
      List.prod_cons, Rat.intCast_add, Rat.intCast_mul]
    grind

/-- A weighted count is U times its total. -/
theorem Problem.count_eq (P : Problem) (f : Assignment → Bool) :
    weightedSum P.weight (fun a => if f a then 1 else 0) P.counted .allFalse
      = P.scale.unit * P.totalOf P.scale.weights.of f := by
  have dropOnes (factors : List Rat) : (factors.filter (· ≠ 1)).prod = factors.prod := by
    induction factors <;> grind
  rw [weightedSum_scale fun _ => P.weight_eq, ← dropOnes]
  simp only [scale, Scale.of, totalOf, multiplyAll_eq]

theorem weightedSum_bound (W : Weights) (f : Assignment → Bool) (xs : List Nat) (a : Assignment) :
    (weightedSum W.of (fun a => bit (f a)) xs a).natAbs ≤ 2 ^ (xs.map W.bits).sum := by
  induction xs generalizing a with
  | nil => cases h : f a <;> simp [weightedSum, h]
  | cons x rest ih =>
    have both : (W.of x false).natAbs + (W.of x true).natAbs ≤ 2 ^ W.bits x := by
      have : _ < 2 ^ W.bits x := lt_pow_bitLength _
      omega
    rw [weightedSum, List.map_cons, List.sum_cons, Nat.pow_add]
    refine Nat.le_trans (Int.natAbs_add_le ..) (Nat.le_trans ?_ (Nat.mul_le_mul_right _ both))
    rw [Int.natAbs_mul, Int.natAbs_mul, Nat.add_mul]
    exact Nat.add_le_add (Nat.mul_le_mul_left _ (ih _)) (Nat.mul_le_mul_left _ (ih _))

/-- No total is above 2^B. -/
theorem Problem.totalOf_bound (P : Problem) (f : Assignment → Bool) :
    (P.totalOf P.scale.weights.of f).natAbs ≤ 2 ^ P.scale.bits :=
  weightedSum_bound ..

end Sumcert
