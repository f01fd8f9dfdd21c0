import Sumcert.Protocol.Claim

/-! Turning a claim on a gate into claims on its operands. -/

namespace Sumcert

open Verifier

variable {m : Modulus} {limit : Nat}

/-- From the bottom to the top of the variable order that the gate remembers. -/
def Label.bottomUp (label : Label) (xs : List Nat) : List Nat :=
  xs.mergeSort fun x y => label.order.getD y 0 ≤ label.order.getD x 0

@[simp] theorem Label.mem_bottomUp {label : Label} {xs : List Nat} {x : Nat} :
    x ∈ label.bottomUp xs ↔ x ∈ xs := List.mem_mergeSort

def rounds (s : Point m) (k : Elem m) : List Nat → Verifier (Point m × Elem m)
  | [] => pure (s, k)
  | x :: rest => do
    let slope ← readElem
    let curvature ← readElem
    let r ← challenge
    rounds (s.set x r) (k + slope * (r - s.get x) + curvature * r * (r - 1)) rest

/-- Each round undoes one linearization. -/
theorem safe_rounds (suits : m.Suits limit) {F : Point m → Elem m} (quadratic : ∀ x, Quadratic x F)
    {xs : List Nat} {s : Point m} {k : Elem m} :
    (rounds s k xs).Safe limit fun (t, k') => k' = F t → k = linearize F xs s := by
  induction xs generalizing s k with
  | nil => exact id
  | cons x rest ih =>
    refine .skip fun slope => .skip fun curvature => ?_
    have message : IsQuadratic fun r => k + slope * (r - s.get x) + curvature * r * (r - 1) :=
      ⟨k - slope * s.get x, slope - curvature, curvature, by clear ih; grind⟩
    refine (message.agree suits.prime ((quadratic x).linearize rest s)).safe suits fun r same => ?_
    refine ih.mono fun _ later last => ?_
    have same := same (later last)
    rw [linearize, ← same 0, ← same 1]
    clear ih same later last message
    grind [line]

/-- Reduces a product or an exclusive or. -/
@[inline] def reducePair (K : Known m) (op : Elem m → Elem m → Elem m) (label : Label) (A B : Ref)
    (s : Point m) (k : Elem m) : Verifier (ClaimList m) := do
  let (s, k) ← rounds s k (label.bottomUp (A.vars.inter B.vars).toList)
  let (a, first) ← operandValue K A s
  let (b, second) ← operandValue K B s
  ensure (k = op a b) "false claim: a gate's value does not follow from its operands'"
  return first ++ second

def reduceForall (K : Known m) (label : Label) (vars : VarSet) (x : Nat) (A : Ref) (s : Point m)
    (k : Elem m) : Verifier (ClaimList m) := do
  let (s, k) ← rounds s k (label.bottomUp vars.toList)
  let (a0, a1, claims) ← cofactors K x A s
  ensure (k = a0 * a1) "false claim: a quantifier's value does not follow from its cofactors"
  return claims

def reduceSum (K : Known m) (A : Ref) (s : Point m) (k : Elem m) : List Nat → Verifier (ClaimList m)
  | [] => claim K A s k
  | x :: rest => reduceSum K A (s.set x .half) (k * .half) rest

def reduceWeightedSum (K : Known m) (x : Nat) (w0 w1 : Elem m) (A : Ref) (s : Point m) (k : Elem m) :
    Verifier (ClaimList m) :=
  match (w0 + w1).inverse? with
  | some inverse => claim K A (s.set x (w1 * inverse.val)) (k * inverse.val)
  | none => do
    let (a0, a1, claims) ← cofactors K x A s
    ensure (k = w0 * a0 + w1 * a1) "false claim: a sum's value does not follow from its cofactors"
    return claims

def reduce (K : Known m) (s : Point m) (k : Elem m) : (gate : Gate) → gate.Valid → Verifier (ClaimList m)
  | .product label _ A B, valid => reducePair K (· * ·) label ⟨A, valid.2.1⟩ ⟨B, valid.2.2⟩ s k
  | .xor label _ A B, valid => reducePair K .xor label ⟨A, valid.2.1⟩ ⟨B, valid.2.2⟩ s k
  | .all label vars x A, valid => reduceForall K label vars x ⟨A, valid.2⟩ s k
  | .restrict _ _ lits A, valid => claim K ⟨A, valid.2⟩ (s.put lits) k
  | .sum _ _ over A, valid => reduceSum K ⟨A, valid.2⟩ s k over.toList
  | .weightedSum _ _ x w0 w1 A, valid =>
    reduceWeightedSum K x (residue w0) (residue w1) ⟨A, valid.2⟩ s k
  | .clauses .., _ | .parity .., _ | .not _, _ => fail "false claim: a leaf has no messages"

variable {K : Known m} {label : Label} {A B : Ref} {s : Point m} {k : Elem m} {F : Point m → Elem m}

theorem safe_reducePair (suits : m.Suits limit) {op : Elem m → Elem m → Elem m} (bilinear : Bilinear op)
    (h : Extends F fun a => op (residue (A.value a)) (residue (B.value a))) :
    (reducePair K op label A B s k).Safe limit fun claims => claims.Hold → k = F s := by
  have left := A.valid.extends (m := m)
  have right := B.valid.extends (m := m)
  refine (safe_rounds suits fun x => bilinear.quadratic (left.affine x) (right.affine x)).bind ?_
  refine fun (t, k') undone => safe_obtain.bind fun (a, first) ha => ?_
  refine safe_obtain.bind fun (b, second) hb => ?_
  simp only [safe_bind, safe_ensure, safe_pure, ClaimList.hold_append]
  intro test hold
  rw [undone (by rw [test, ha hold.1, hb hold.2])]
  refine (bilinear.extends left right fun x unshared => ?_).unique h s
  have : x ∉ A.vars ∨ x ∉ B.vars := by simpa [Decidable.imp_iff_not_or] using unshared
  exact this.imp A.valid.ignores B.valid.ignores

theorem safe_reduceForall (suits : m.Suits limit) {x : Nat}
    (h : Extends F fun a => residue (A.value (a.set x false)) * residue (A.value (a.set x true))) :
    (reduceForall K label (A.vars.erase x) x A s k).Safe limit fun claims => claims.Hold → k = F s := by
  have low := (A.valid.extends (m := m)).set x false
  have high := (A.valid.extends (m := m)).set x true
  refine (safe_rounds suits fun y => bilinear_mul.quadratic (low.affine y) (high.affine y)).bind ?_
  refine fun (t, k') undone => (safe_cofactors suits).bind fun (a0, a1, claims) values => ?_
  simp only [safe_bind, safe_ensure, safe_pure]
  intro test hold
  rw [undone (by rw [test, (values hold).1, (values hold).2]; rfl)]
  refine (bilinear_mul.extends low high fun y absent => .inl (low.ignores fun a v => ?_)).unique h s
  simp only [Label.mem_bottomUp, VarSet.mem_toList, VarSet.mem_erase] at absent
  exact congrArg residue (A.dependsOn _ _ (by clear undone values; grind))

theorem safe_reduceSum {xs : List Nat}
    (h : Extends F fun a => residue (weightedSum (fun _ _ => 1) A.value xs a)) :
    (reduceSum K A s k xs).Safe limit fun claims => claims.Hold → k = F s := by
  induction xs generalizing F s k with
  | nil => exact A.valid.extends.unique h s ▸ safe_claim
  | cons x rest ih =>
    have inner := interpolate_extends (m := m) (xs := A.vars.toList) fun a b same =>
      congrArg residue (weightedSum_dependsOn (w := fun _ _ => 1) (xs := rest) A.dependsOn a b
        fun y hy => same y hy.1)
    refine (ih inner).mono fun claims halved hold => ?_
    have two := Elem.two_mul_half (m := m)
    rw [h.unique ((inner.weigh x 1 1).congr
      (by simp [weightedSum, residue_add, Lean.Grind.Semiring.one_mul]))]
    have halved := halved hold
    rw [inner.affine x s] at halved
    clear ih h inner
    grind [line]

theorem safe_reduceWeightedSum (suits : m.Suits limit) {x : Nat} {w0 w1 : Elem m} :
    (reduceWeightedSum K x w0 w1 A s k).Safe limit fun claims => claims.Hold →
      k = w0 * A.gate.extension (s.set x 0) + w1 * A.gate.extension (s.set x 1) := by
  fun_cases reduceWeightedSum K x w0 w1 A s k with
  | case1 inverse =>
    refine safe_claim.mono fun claims divided hold => ?_
    rw [(A.valid.extends.affine x).weigh inverse.property, ← divided hold]
    grind
  | case2 =>
    refine (safe_cofactors suits).bind fun (a0, a1, claims) values => ?_
    simp only [safe_bind, safe_ensure, safe_pure]
    intro test hold
    rw [test, (values hold).1, (values hold).2]

theorem safe_reduce (suits : m.Suits limit) {gate : Gate} (valid : gate.Valid) :
    (reduce K s k gate valid).Safe limit fun claims => claims.Hold → k = gate.extension s := by
  have own := valid.extends (m := m)
  cases gate with
  | product => exact safe_reducePair suits bilinear_mul (own.congr fun _ => residue_mul ..)
  | xor => exact safe_reducePair suits bilinear_xor (own.congr fun _ => residue_xor ..)
  | all _ _ _ A =>
    obtain rfl := valid.1
    exact safe_reduceForall (A := ⟨A, valid.2⟩) suits (own.congr fun _ => residue_mul ..)
  | restrict _ _ lits => exact own.unique (valid.2.extends.put lits) s ▸ safe_claim
  | sum => exact safe_reduceSum own
  | weightedSum _ _ x w0 w1 =>
    rw [valid.extension_eq (valid.2.extends.weigh x (residue w0) (residue w1))
      (by simp [Gate.value, residue_add, residue_mul])]
    exact safe_reduceWeightedSum suits
  | clauses | parity | not => exact safe_fail

end Sumcert
