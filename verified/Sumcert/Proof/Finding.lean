import Sumcert.Plan.Valid
import Sumcert.Proof.Scale

/-! What a proof establishes, in totals, and the statement that follows. -/

namespace Sumcert

structure Finding where
  total : Int
  hasModel : Option Bool
  witness : Option (List Lit)
  /-- The totals of the counted variables' marginals, by ascending variable. -/
  marginals : Option (List Int)

structure Finding.Holds (f : Finding) (P : Problem) (W : Weights) : Prop where
  total : f.total = P.totalOf W.of P.isTrue
  hasModel : ∀ has, f.hasModel = some has → (has = true ↔ ∃ a, P.isTrue a = true)
  witness : ∀ lits, f.witness = some lits → P.question = .decide ∧ P.IsWitness lits (f.total = 1)
  marginals : ∀ all, f.marginals = some all →
    all = P.counted.map fun x => P.totalOf W.of fun a => P.isTrue a && a x

def Finding.statement (f : Finding) (P : Problem) (S : Scale) : Statement where
  answer := S.unit * f.total
  hasModel := f.hasModel
  witness := f.witness
  marginals := f.marginals.map fun all => P.counted.zip (all.map fun (total : Int) => S.unit * total)

variable {P : Problem}

theorem Problem.Valid.nothing_counted (valid : P.Valid) (decides : P.question = .decide) :
    P.counted = [] := by
  simpa only [Problem.counted, List.filter_eq_nil_iff, decide_eq_true_eq] using valid.1 decides

theorem Finding.Holds.statement {f : Finding} (h : f.Holds P P.scale.weights) (valid : P.Valid) :
    (f.statement P P.scale).Holds P where
  answer := by rw [Problem.answer, P.count_eq, ← h.total]; rfl
  hasModel := h.hasModel
  witness lits stated := by
    have ⟨decides, wins⟩ := h.witness lits stated
    have unit : P.scale.unit = 1 := by simp [Problem.scale, Scale.of, valid.nothing_counted decides]
    have same : (f.total : Rat) = 1 ↔ f.total = 1 := Rat.intCast_inj (b := 1)
    simpa only [Finding.statement, unit, Rat.one_mul, same] using wins
  marginals all stated x value mem := by
    obtain ⟨totals, found, rfl⟩ := Option.map_eq_some_iff.mp stated
    rw [h.marginals totals found, List.map_map, ← List.map_prod_left_eq_zip] at mem
    obtain ⟨_, _, ⟨⟩⟩ := List.mem_map.mp mem
    exact (P.count_eq _).symm

/-! ## Whether there is a model -/

theorem Problem.Valid.operand_dependsOn_variables (valid : P.Valid) {l : Lit} (positive : 1 ≤ l.var) :
    DependsOn (P.operand l) P.IsVar := by
  induction h : l.var using Nat.strongRecOn generalizing l with | _ v ih
  subst h
  intro a b same
  refine congrArg (· == l.sign) ?_
  by_cases low : l.var ≤ P.n
  · simpa only [P.vertex_of_le low] using same _ ⟨positive, low⟩
  cases found : P.nodes[l.var - P.n - 1]? with
  | none => simp [Problem.vertex, low, found]
  | some node =>
    have operands := (valid.2.2.2.1 (node, l.var) (List.mem_zipIdx_iff_le_and_getElem?_sub.mpr
      ⟨by omega, by simpa [Nat.sub_add_eq] using found⟩)).1
    simp only [valid.vertex_eq (by omega) found]
    refine Node.value_dependsOn (freeIn := fun _ => .ofList P.variables)
      (fun o mem => (ih _ (operands o mem).2 (operands o mem).1 rfl).mono (by simp)) a b fun x mem => ?_
    obtain ⟨_, among, mem⟩ := VarSet.mem_unions.mp (VarSet.mem_without.mp mem).1
    obtain ⟨_, _, rfl⟩ := List.mem_map.mp among
    exact same x (by simpa using mem)

theorem Problem.Valid.holds_dependsOn_variables (valid : P.Valid) : DependsOn P.holds P.IsVar := by
  intro a b same
  have clauses (c) (mem : c ∈ P.clauses) : a.clause c = b.clause c :=
    clause_dependsOn c a b fun _ ⟨l, among, named⟩ => same _ (named ▸ valid.2.1 c mem l among)
  have parities (p) (mem : p ∈ P.parities) : p.vars.map a = p.vars.map b :=
    List.map_congr_left fun x among => same x ((valid.2.2.1 p mem).2 x among)
  have roots (root) (mem : root ∈ P.roots) : P.operand root a = P.operand root b :=
    valid.operand_dependsOn_variables (by have := valid.2.2.2.2 root mem; omega) a b same
  rw [Bool.eq_iff_iff]
  simp only [Problem.holds, Bool.and_eq_true, List.all_eq_true]
  exact and_congr (and_congr (forall₂_congr fun c mem => by rw [clauses c mem])
    (forall₂_congr fun p mem => by rw [parities p mem]))
    (forall₂_congr fun root mem => Bool.eq_iff_iff.mp (roots root mem))

theorem quantify_dependsOn {rank : Nat → Nat} {f : Assignment → Bool} {S : Nat → Prop}
    (h : DependsOn f S) (xs : List Nat) : DependsOn (quantify rank f xs) (fun x => S x ∧ x ∉ xs) := by
  induction xs with
  | nil => exact h.mono (by simp)
  | cons x rest ih =>
    intro a b same
    simp only [quantify]
    rw [ih (a.set x false) (b.set x false) (by grind), ih (a.set x true) (b.set x true) (by grind)]

theorem weightedSum_positive {w : Nat → Bool → Int} {f : Assignment → Bool} {xs : List Nat}
    (positive : ∀ x ∈ xs, ∀ value, 0 < w x value) (model a : Assignment) :
    0 ≤ weightedSum w (fun a => bit (f a)) xs a ∧
      (f (fun x => if x ∈ xs then model x else a x) = true →
        0 < weightedSum w (fun a => bit (f a)) xs a) := by
  induction xs generalizing a with
  | nil => cases h : f a <;> simp [weightedSum, h]
  | cons x rest ih =>
    have ih := ih fun y mem => positive y (.tail _ mem)
    have term (v) := Int.mul_nonneg (Int.le_of_lt (positive x (.head _) v)) (ih (a.set x v)).1
    refine ⟨Int.add_nonneg (term _) (term _), fun found => ?_⟩
    have strict := Int.mul_pos (positive x (.head _) (model x))
      ((ih (a.set x (model x))).2 ((congrArg f (funext (by grind))).trans found))
    have := term false
    have := term true
    rw [weightedSum]
    cases h : model x <;> rw [h] at strict <;> omega

def Weights.Positive (W : Weights) (P : Problem) : Prop := ∀ x ∈ P.counted, ∀ value, 0 < W.of x value

instance (W : Weights) : Decidable (W.Positive P) := by unfold Weights.Positive; infer_instance

/-- A total of 0 leaves this open if weights may be 0 or cancel, unless the plan is a refutation. -/
def hasModel (P : Problem) (W : Weights) (total : Int) (refutes : Bool) : Option Bool :=
  if total ≠ 0 then some true else if refutes ∨ W.Positive P then some false else none

theorem hasModel_sound (valid : P.Valid) {W : Weights} {refutes has : Bool}
    (refuted : refutes = true → ∀ a, P.isTrue a = false)
    (stated : hasModel P W (P.totalOf W.of P.isTrue) refutes = some has) :
    has = true ↔ ∃ a, P.isTrue a = true := by
  have none (h : ¬ ∃ a, P.isTrue a = true) : P.totalOf W.of P.isTrue = 0 :=
    weightedSum_zero fun a _ => by simp_all
  have some (positive : W.Positive P) (a) (model : P.isTrue a = true) : 0 < P.totalOf W.of P.isTrue := by
    refine (weightedSum_positive positive a _).2 (Eq.trans ?_ model)
    refine quantify_dependsOn valid.holds_dependsOn_variables _ _ _ fun x ⟨mem, free⟩ => if_pos ?_
    have zero : P.rank x = 0 := by simpa [Problem.quantified, mem] using free
    simpa [Problem.counted] using ⟨mem, zero⟩
  grind [hasModel]

end Sumcert
