import Sumcert.Basic.Table
import Sumcert.Plan.Gate

/-! Well-formed problems, the free variables of their nodes, and the outermost rank. -/

namespace Sumcert

abbrev Problem.IsVar (P : Problem) (x : Nat) : Prop := 1 ≤ x ∧ x ≤ P.n

@[simp] theorem Problem.mem_variables {P : Problem} {x : Nat} : x ∈ P.variables ↔ P.IsVar x := by
  simp only [Problem.variables, List.mem_range'_1]; omega

theorem Problem.variables_nodup (P : Problem) : P.variables.Nodup := List.nodup_range' ..

theorem Problem.isVar_of_rank {P : Problem} {x : Nat} (h : P.rank x ≠ 0) : P.IsVar x := by
  simp only [Problem.rank, Array.getD_eq_getD_getElem?] at h
  grind [Problem.n]

def Node.operands : Node → List Lit
  | .and operands | .xor operands => operands
  | .all _ operand | .restrict _ operand => [operand]

def Node.bound : Node → List Nat
  | .and _ | .xor _ => []
  | .all bound _ => bound
  | .restrict bound _ => bound.map Lit.var

/-- What every normal form has. `lower` tests it, so no reader is trusted for it. -/
def Problem.Valid (P : Problem) : Prop :=
  (P.question = .decide → ∀ x ∈ P.variables, P.rank x ≠ 0)
    ∧ (∀ clause ∈ P.clauses, ∀ l ∈ clause, P.IsVar l.var)
    ∧ (∀ parity ∈ P.parities, VarSet.isAscending parity.vars ∧ ∀ x ∈ parity.vars, P.IsVar x)
    ∧ (∀ entry ∈ P.nodes.toList.zipIdx (P.n + 1),
        (∀ o ∈ entry.1.operands, 1 ≤ o.var ∧ o.var < entry.2) ∧ ∀ x ∈ entry.1.bound, P.IsVar x)
    ∧ ∀ root ∈ P.roots, P.n < root.var ∧ root.var ≤ P.n + P.nodes.size

instance (P : Problem) : Decidable P.Valid := by unfold Problem.Valid; infer_instance

theorem Problem.Valid.operand_lt {P : Problem} (valid : P.Valid) {v : Nat} {node : Node} (above : P.n < v)
    (h : P.nodes[v - P.n - 1]? = some node) : ∀ o ∈ node.operands, o.var < v := by
  refine fun o mem => ((valid.2.2.2.1 (node, v) ?_).1 o mem).2
  rw [List.mem_zipIdx_iff_le_and_getElem?_sub]
  exact ⟨above, by simpa [Nat.sub_add_eq] using h⟩

/-- The value of a literal of a variable or a node. -/
def Problem.operand (P : Problem) (l : Lit) (a : Assignment) : Bool := P.vertex l.var a == l.sign

theorem Problem.vertex_of_le {P : Problem} {v : Nat} (h : v ≤ P.n) (a : Assignment) :
    P.vertex v a = a v := by
  rw [Problem.vertex, if_pos h]

theorem Node.value_congr {node : Node} {f g : Lit → Assignment → Bool}
    (h : ∀ o ∈ node.operands, f o = g o) (a : Assignment) : node.value f a = node.value g a := by
  cases node with
  | and operands => simp only [Node.value, Node.operands] at *; grind
  | xor operands => exact congrArg odd (List.map_congr_left fun o mem => congrFun (h o mem) a)
  | all | restrict => simp_all [Node.value, Node.operands]

theorem Problem.Valid.vertex_eq {P : Problem} (valid : P.Valid) {v : Nat} {node : Node} (above : P.n < v)
    (h : P.nodes[v - P.n - 1]? = some node) (a : Assignment) :
    P.vertex v a = node.value P.operand a := by
  rw [Problem.vertex, if_neg (by omega)]
  simp only [h]
  refine Node.value_congr (fun o mem => ?_) a
  simp only [valid.operand_lt above h o mem, if_true]
  rfl

theorem forAll_dependsOn {f : Assignment → Bool} {S : Nat → Prop} (h : DependsOn f S) (xs : List Nat) :
    DependsOn (forAll f xs) (fun x => S x ∧ x ∉ xs) := by
  induction xs with
  | nil => exact h.mono (by simp)
  | cons x rest ih =>
    intro a b same
    simp only [forAll]
    rw [ih (a.set x false) (b.set x false) (by grind), ih (a.set x true) (b.set x true) (by grind)]

def Node.free (node : Node) (freeIn : Nat → VarSet) : VarSet :=
  (VarSet.unions (node.operands.map (freeIn ·.var))).without (.ofList node.bound)

theorem Node.value_dependsOn {node : Node} {f : Lit → Assignment → Bool} {freeIn : Nat → VarSet}
    (h : ∀ o ∈ node.operands, DependsOn (f o) (· ∈ freeIn o.var)) :
    DependsOn (node.value f) (· ∈ node.free freeIn) := by
  intro a b agree
  have same (o) (mem : o ∈ node.operands) (x) (free : x ∈ freeIn o.var) (unbound : x ∉ node.bound) :
      a x = b x :=
    agree x (VarSet.mem_without.mpr
      ⟨VarSet.mem_unions.mpr ⟨_, List.mem_map_of_mem mem, free⟩, by simpa using unbound⟩)
  cases node with
  | and operands =>
    have (o) (mem : o ∈ operands) : f o a = f o b := h o mem a b (same o mem · · (by simp [bound]))
    simp only [Node.value]
    grind
  | xor operands =>
    exact congrArg odd (List.map_congr_left fun o mem => h o mem a b (same o mem · · (by simp [bound])))
  | all xs o =>
    exact forAll_dependsOn (h o (.head _)) xs a b fun x hx => same o (.head _) x hx.1 hx.2
  | restrict lits o =>
    refine h o (.head _) _ _ fun x free => ?_
    by_cases bound : ∃ l ∈ lits, l.var = x
    · exact a.put_of_mem b bound
    · rw [a.put_of_not_mem (by grind), b.put_of_not_mem (by grind)]
      exact same o (.head _) x free (by simpa [Node.bound] using bound)

def Problem.freeIn (P : Problem) (table : Table VarSet .empty) (v : Nat) : VarSet :=
  if v ≤ P.n then .single v else table.get v

/-- The free variables of the first so many nodes. -/
def Problem.freeTable (P : Problem) : Nat → Table VarSet .empty
  | 0 => {}
  | k + 1 =>
    let table := P.freeTable k
    let free := (P.nodes.getD k (.and [])).free (P.freeIn table)
    table.set (P.n + 1 + k) free

theorem Problem.Valid.vertex_dependsOn {P : Problem} (valid : P.Valid) {k v : Nat}
    (hk : k ≤ P.nodes.size) (hv : v ≤ P.n + k) :
    DependsOn (P.vertex v) (· ∈ P.freeIn (P.freeTable k) v) := by
  induction k generalizing v with
  | zero =>
    intro a b same
    simp only [P.vertex_of_le (v := v) hv]
    exact same v (by simp [Problem.freeIn, show v ≤ P.n from hv])
  | succ k ih =>
    by_cases old : v ≤ P.n + k
    · simpa [Problem.freeIn, Problem.freeTable, show v ≠ P.n + 1 + k by omega] using ih (by omega) old
    obtain rfl : v = P.n + 1 + k := by omega
    have node : P.nodes[P.n + 1 + k - P.n - 1]? = some (P.nodes.getD k (.and [])) := by
      rw [show P.n + 1 + k - P.n - 1 = k by omega]
      simp [show k < P.nodes.size by omega]
    rw [funext (valid.vertex_eq (by omega) node), Problem.freeIn, if_neg (by omega)]
    simp only [Problem.freeTable, Table.get_set, if_true]
    refine Node.value_dependsOn fun o mem a b same => ?_
    have := valid.operand_lt (by omega) node o mem
    simp only [Problem.operand, ih (v := o.var) (by omega) (by omega) a b same]

/-- Each root, with its free variables. -/
def Problem.freeInRoots (P : Problem) : List (Lit × VarSet) :=
  let table := P.freeTable P.nodes.size
  P.roots.map fun root => (root, P.freeIn table root.var)

theorem Problem.Valid.root_dependsOn {P : Problem} (valid : P.Valid) {root : Lit} {vars : VarSet}
    (mem : (root, vars) ∈ P.freeInRoots) : DependsOn (P.operand root) (· ∈ vars) := by
  simp only [Problem.freeInRoots, List.mem_map, Prod.mk.injEq] at mem
  obtain ⟨root, mem, rfl, rfl⟩ := mem
  intro a b same
  simp only [Problem.operand, valid.vertex_dependsOn (Nat.le_refl _) (valid.2.2.2.2 root mem).2 a b same]

/-- The variables that the conjuncts depend on, with repeats. -/
def Problem.mentioned (P : Problem) : List Nat :=
  P.clauses.flatMap (·.map Lit.var) ++ P.parities.flatMap (·.vars) ++ P.freeInRoots.flatMap (·.2.toList)

/-- When deciding, the lowest rank in any conjunct, or 1 if they have no variable. 0 when counting. -/
def Problem.outermost (P : Problem) : Nat :=
  match P.question with
  | .count => 0
  | .decide => (P.mentioned.map P.rank).min?.getD 1

theorem Problem.Valid.isVar_of_free {P : Problem} (valid : P.Valid) {k v x : Nat} (hk : k ≤ P.nodes.size)
    (hv : 1 ≤ v) (mem : x ∈ P.freeIn (P.freeTable k) v) : P.IsVar x := by
  induction k generalizing v with
  | zero => grind [Problem.freeIn, Problem.freeTable, Table.get_empty]
  | succ k ih =>
    by_cases last : v = P.n + 1 + k
    · rw [Problem.freeIn, if_neg (by omega)] at mem
      simp only [Problem.freeTable, Table.get_set, last, if_true, Node.free, VarSet.mem_without,
        VarSet.mem_unions, List.mem_map] at mem
      obtain ⟨⟨_, ⟨o, operand, rfl⟩, mem⟩, -⟩ := mem
      refine ih (by omega) ((valid.2.2.2.1 (P.nodes.getD k (.and []), P.n + 1 + k) ?_).1 o operand).1 mem
      simp [List.mem_zipIdx_iff_le_and_getElem?_sub, show k < P.nodes.size by omega]
    · exact ih (by omega) hv (by simpa [Problem.freeIn, Problem.freeTable, last] using mem)

theorem Problem.Valid.isVar_of_mentioned {P : Problem} (valid : P.Valid) {x : Nat} (mem : x ∈ P.mentioned) :
    P.IsVar x := by
  simp only [Problem.mentioned, Problem.freeInRoots, List.mem_append, List.mem_flatMap, List.mem_map] at mem
  rcases mem with (⟨clause, mem, l, has, rfl⟩ | ⟨parity, mem, has⟩) | ⟨_, ⟨root, mem, rfl⟩, has⟩
  · exact valid.2.1 clause mem l has
  · exact (valid.2.2.1 parity mem).2 x has
  · exact valid.isVar_of_free (Nat.le_refl _) (by have := valid.2.2.2.2 root mem; omega) has

theorem Problem.outermost_le {P : Problem} {x : Nat} (mem : x ∈ P.mentioned) :
    P.outermost ≤ P.rank x := by
  unfold Problem.outermost
  split
  · omega
  · exact List.min?_getD_le_of_mem (List.mem_map_of_mem mem)

theorem Problem.Valid.holds_dependsOn {P : Problem} (valid : P.Valid) :
    DependsOn P.holds (· ∈ P.mentioned) := by
  intro a b same
  simp only [Problem.mentioned, List.mem_append, List.mem_flatMap] at same
  have clauses (c) (mem : c ∈ P.clauses) : a.clause c = b.clause c :=
    clause_dependsOn c a b fun x hx => same x (.inl (.inl ⟨c, mem, by simpa using hx⟩))
  have parities (p) (mem : p ∈ P.parities) : p.vars.map a = p.vars.map b :=
    List.map_congr_left fun x hx => same x (.inl (.inr ⟨p, mem, hx⟩))
  have roots (root) (mem : root ∈ P.roots) : P.operand root a = P.operand root b :=
    have mem : (root, _) ∈ P.freeInRoots := List.mem_map_of_mem mem
    valid.root_dependsOn mem a b fun x hx => same x (.inr ⟨_, mem, hx⟩)
  rw [Bool.eq_iff_iff]
  simp only [Problem.holds, Bool.and_eq_true, List.all_eq_true]
  exact and_congr (and_congr (forall₂_congr fun c mem => by rw [clauses c mem])
    (forall₂_congr fun p mem => by rw [parities p mem]))
    (forall₂_congr fun root mem => Bool.eq_iff_iff.mp (roots root mem))

end Sumcert
