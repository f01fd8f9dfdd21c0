import Sumcert.Basic.Tabulate
import Sumcert.Plan.Valid

/-! The problem of a leaf is the whole problem and its cube. -/

namespace Sumcert

def Node.mapOperands (rename : Lit → Lit) : Node → Node
  | .and operands => .and (operands.map rename)
  | .xor operands => .xor (operands.map rename)
  | .all bound operand => .all bound (rename operand)
  | .restrict bound operand => .restrict bound (rename operand)

/-- The literals of a cube whose variables no node binds. -/
def Problem.constants (P : Problem) (cube : List Lit) : List Lit :=
  let bound := P.nodes.toList.flatMap Node.bound
  cube.filter (·.var ∉ bound)

/-- An operand, once the node n + 1 stands for true. -/
def Problem.rename (P : Problem) (constants : List Lit) (l : Lit) : Lit :=
  if P.n < l.var then .of (l.var + 1) l.sign
  else if l ∈ constants then .of (P.n + 1) true
  else if l.not ∈ constants then .of (P.n + 1) false
  else l

def Problem.under (P : Problem) (cube : List Lit) : Problem :=
  let named := cube.map Lit.var
  let rename := P.rename (P.constants cube)
  let P' := { P with
    clauses := P.clauses ++ cube.map ([·])
    ranks := P.ranks.mapIdx fun i rank => if Universal rank ∧ i + 1 ∈ named then rank + 1 else rank }
  if P.nodes.isEmpty then P'
  else { P' with nodes := #[.and []] ++ P.nodes.map (·.mapOperands rename), roots := P.roots.map rename }

namespace Problem

variable (P : Problem) (cube : List Lit)

@[simp] theorem n_under : (P.under cube).n = P.n := by
  simp only [under]
  split <;> simp [n]

@[simp] theorem question_under : (P.under cube).question = P.question := by grind [under]

@[simp] theorem weights_under : (P.under cube).weights = P.weights := by grind [under]

theorem rank_under (x : Nat) : (P.under cube).rank x =
    if Universal (P.rank x) ∧ x ∈ cube.map Lit.var then P.rank x + 1 else P.rank x := by
  have ranks : (P.under cube).ranks = P.ranks.mapIdx fun i rank =>
      if Universal rank ∧ i + 1 ∈ cube.map Lit.var then rank + 1 else rank := by
    simp only [under]
    split <;> rfl
  generalize cube.map Lit.var = named at ranks
  simp only [rank, ranks, Array.getD_eq_getD_getElem?, Array.getElem?_mapIdx]
  cases x with
  | zero => simp
  | succ i => cases h : P.ranks[i]? <;> simp [h]

@[simp] theorem counted_under : (P.under cube).counted = P.counted := by
  simp only [counted, variables, n_under]
  exact List.filter_congr fun x _ => by grind [rank_under]

variable {P cube}

theorem forAll_congr {f g : Assignment → Bool} {xs : List Nat} {a : Assignment}
    (h : ∀ b, SameOff (· ∈ xs) a b → f b = g b) : forAll f xs a = forAll g xs a := by
  induction xs generalizing a with
  | nil => exact h a fun _ _ => rfl
  | cons x rest ih =>
    have step (v : Bool) := ih (a := a.set x v) fun b same => h b (by grind [SameOff])
    simp only [forAll, step]

/-- A node's value looks at its operands only where the variables that it does not bind are the same. -/
theorem value_mapOperands {node : Node} {rename : Lit → Lit} {f g : Lit → Assignment → Bool}
    {a : Assignment} (h : ∀ o b, SameOff (· ∈ node.bound) a b → f (rename o) b = g o b) :
    (node.mapOperands rename).value f a = node.value g a := by
  have here (o) := h o a fun _ _ => rfl
  cases node with
  | and | xor => simp [Node.mapOperands, Node.value, Function.comp_def, here]
  | all bound o => exact forAll_congr (h o)
  | restrict bound o =>
    exact h o _ fun x free => (a.put_of_not_mem (by simpa [Node.bound] using free)).symm

theorem operand_under (circuit : P.nodes.isEmpty = false) (l : Lit) {a : Assignment}
    (obeys : ∀ c ∈ P.constants cube, a.lit c = true) :
    (P.under cube).operand (P.rename (P.constants cube) l) a = P.operand l a := by
  have nodes : (P.under cube).nodes
      = #[.and []] ++ P.nodes.map (·.mapOperands (P.rename (P.constants cube))) := by
    simp [under, circuit]
  induction h : l.var using Nat.strongRecOn generalizing l a with | _ v ih
  subst h
  by_cases low : l.var ≤ P.n
  · have truth : (P.under cube).vertex (P.n + 1) a = true := by
      rw [vertex, if_neg (by simp)]
      simp [nodes, Array.getElem?_append, Node.value]
    have whole := P.vertex_of_le low a
    have leaf := (P.under cube).vertex_of_le (v := l.var) (by simpa) a
    have := obeys l
    have := obeys l.not
    grind [operand, rename, Assignment.lit]
  rw [rename, if_pos (by omega), operand, operand, Lit.var_of, Lit.sign_of]
  refine congrArg (· == l.sign) ?_
  rw [vertex, if_neg (by simp; omega), vertex, if_neg low, n_under, nodes,
    Array.getElem?_append_right (by simp; omega), Array.getElem?_map,
    show l.var + 1 - P.n - 1 - #[Node.and []].size = l.var - P.n - 1 by simp; omega]
  cases found : P.nodes[l.var - P.n - 1]? with
  | none => rfl
  | some node =>
    refine value_mapOperands fun o b same => ?_
    have earlier : (P.rename (P.constants cube) o).var < l.var + 1 ↔ o.var < l.var := by grind [rename]
    simp only [earlier]
    split
    · refine ih _ ‹_› o (fun c mem => ?_) rfl
      have free : c.var ∉ node.bound := by
        simp only [constants, List.mem_filter, List.mem_flatMap, decide_eq_true_eq] at mem
        exact fun bound => mem.2 ⟨node, by simpa using Array.mem_of_getElem? found, bound⟩
      rw [Assignment.lit, ← same _ free]
      exact obeys c mem
    · rfl

theorem holds_under (a : Assignment) : (P.under cube).holds a = (cube.all a.lit && P.holds a) := by
  have clauses : (P.under cube).clauses.all a.clause = (P.clauses.all a.clause && cube.all a.lit) := by
    simp only [under]
    split <;> simp [Function.comp_def, Assignment.clause]
  have parities : (P.under cube).parities = P.parities := by grind [under]
  simp only [holds, clauses, parities]
  cases obeys : cube.all a.lit with
  | false => simp
  | true =>
    rw [Bool.and_true, Bool.true_and]
    congr 1
    cases circuit : P.nodes.isEmpty with
    | true =>
      have none : P.nodes = #[] := by simpa using circuit
      have same (v) : (P.under cube).vertex v a = P.vertex v a := by
        rw [vertex, vertex, n_under]
        simp [under, none]
      simp only [same]
      simp [under, none]
    | false =>
      have roots : (P.under cube).roots = P.roots.map (P.rename (P.constants cube)) := by
        simp [under, circuit]
      rw [roots, List.all_map]
      exact congrArg _ (funext fun root => operand_under circuit root
        fun c mem => List.all_eq_true.mp obeys c (List.mem_filter.mp mem).1)

end Problem

end Sumcert
