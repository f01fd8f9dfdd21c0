import Sumcert.Basic.Product
import Sumcert.Plan.Take

/-!
`order` and `build`, which change no factor. The functions that make gates take the label of the
next gate, and return it with their result.
-/

namespace Sumcert

variable {c : Context} {drops : Prop} {s s' : State}

def State.order (s : State) (xs : List Nat) : State :=
  let order := (xs.zipIdx (s.clock + 1)).foldl (fun order (x, time) => order.setIfInBounds x time) s.label.order
  { s with label := { s.label with order }, clock := s.clock + xs.length }

theorem State.order_sound (inv : Invariant c drops s) (xs : List Nat) : Invariant c drops (s.order xs) := inv

def State.operand (c : Context) (s : State) (label : Label) (l : Lit) : Except String (Ref × Label) :=
  if l.var ≤ c.problem.n then
    let r := Ref.cube label [l]
    pure (r, label.after r)
  else do
    pure (← s.node l, label)

theorem State.operand_value {label label' : Label} {l : Lit} {r : Ref} (valid : s.Valid c)
    (h : s.operand c label l = .ok (r, label')) : r.value = fun a => bit (c.problem.operand l a) := by
  funext a
  unfold State.operand at h
  split at h <;> simp only [bind_ok, pure_ok, Prod.mk.injEq] at h
  · simp [← h.1, Problem.operand, Problem.vertex_of_le ‹_›, Assignment.lit]
  · obtain ⟨_, built, rfl, -⟩ := h
    exact State.node_value valid built a

def State.operands (c : Context) (s : State) (label : Label) : List Lit → Except String (List Ref × Label)
  | [] => pure ([], label)
  | l :: rest => do
    let (r, label) ← s.operand c label l
    let (others, label) ← s.operands c label rest
    pure (r :: others, label)

theorem State.operands_value {label label' : Label} {lits : List Lit} {terms : List Ref} (valid : s.Valid c)
    (h : s.operands c label lits = .ok (terms, label')) (a : Assignment) :
    terms.map (·.value a) = lits.map fun l => bit (c.problem.operand l a) := by
  induction lits generalizing label label' terms with
  | nil => simp_all [operands]
  | cons l rest ih =>
    succeeds operands at h
    obtain ⟨r, _, first, others, _, later, rfl, -⟩ := h
    simp [State.operand_value valid first, ih later]

/-- The terms of a node. One that has been used is `none`. -/
abbrev Terms := Array (Option Ref)

def Terms.use (terms : Terms) (u : Int) : Except String (Ref × Terms) := do
  require (0 ≤ u) s!"there is no term {u}"
  let some (some r) := terms[u.toNat]? | throw s!"there is no unused term {u}"
  pure (r, terms.setIfInBounds u.toNat none)

/-- Combines the terms pair by pair. One must be left, so the pairs are one fewer than the terms. -/
def combine (op : Label → Ref → Ref → Ref) (terms : Terms) (label : Label) :
    List Int → Except String (Ref × Label)
  | u :: v :: rest => do
    let (f, terms) ← terms.use u
    let (g, terms) ← terms.use v
    let r := op label f g
    combine op (terms.push r) (label.after r) rest
  | [_] => throw "a term has no partner"
  | [] =>
    match terms.toList.filterMap id with
    | [r] => pure (r, label)
    | _ => throw "a term is left over"

/-- The product of the unused terms, each read as an integer by `code`. -/
def Terms.product (terms : Terms) (code : Ref → Int) : Int :=
  Sumcert.product ((terms.toList.filterMap id).map code)

theorem Terms.use_product {terms others : Terms} {u : Int} {r : Ref} (h : terms.use u = .ok (r, others))
    (code : Ref → Int) : terms.product code = code r * others.product code := by
  succeeds Terms.use at h
  obtain ⟨-, h⟩ := h
  split at h <;> simp only [pure_ok, throw_ok, Prod.mk.injEq] at h
  rename_i found
  obtain ⟨rfl, rfl⟩ := h
  obtain ⟨terms⟩ := terms
  simp only [Terms.product, Array.toList_setIfInBounds, List.getElem?_toArray] at *
  generalize u.toNat = k at found
  induction terms generalizing k with
  | nil => simp at found
  | cons term rest ih =>
    cases k with
    | zero => simp_all
    | succ k =>
      have := ih k found
      cases term <;> simp only [List.set_cons_succ, List.filterMap_cons, id, List.map_cons] <;> grind

/-- If the code turns the operation into multiplication, the bracketing does not matter. -/
theorem combine_product {op : Label → Ref → Ref → Ref} {terms : Terms} {label label' : Label}
    {pairs : List Int} {r : Ref} (h : combine op terms label pairs = .ok (r, label')) (code : Ref → Int)
    (multiplies : ∀ label f g, code (op label f g) = code f * code g) : code r = terms.product code := by
  fun_induction combine op terms label pairs with
  | case1 terms label u v rest ih =>
    simp only [bind_ok, Prod.exists] at h
    obtain ⟨f, _, first, g, others, second, h⟩ := h
    rw [ih _ _ _ h, Terms.use_product first, Terms.use_product second]
    simp [Terms.product, multiplies]
    grind
  | case2 | case4 => simp at h
  | case3 terms label r left => simp_all [Terms.product]

def combineAll (op : Label → Ref → Ref → Ref) (terms : List Ref) (label : Label) (pairs : List Int) :
    Except String (Ref × Label) :=
  combine op (terms.map some).toArray label pairs

theorem combineAll_product {op : Label → Ref → Ref → Ref} {terms : List Ref} {label label' : Label}
    {pairs : List Int} {r : Ref} (h : combineAll op terms label pairs = .ok (r, label')) (a : Assignment)
    (code : Int → Int)
    (multiplies : ∀ label f g, code ((op label f g).value a) = code (f.value a) * code (g.value a)) :
    code (r.value a) = product ((terms.map (·.value a)).map code) := by
  simpa [Terms.product, Function.comp_def] using combine_product h (fun r => code (r.value a)) multiplies

theorem product_bits {α : Type} (items : List α) (f : α → Bool) :
    product (items.map fun item => bit (f item)) = bit (items.all f) := by
  induction items <;> simp [bit_and, *]

def State.buildAnd (c : Context) (s : State) (operands : List Lit) (pairs : List Int) :
    Except String (Ref × Label) := do
  let lits := operands.filter (·.var ≤ c.problem.n)
  let (terms, label) ← s.operands c s.label (operands.filter fun o => !(o.var ≤ c.problem.n))
  if lits.isEmpty ∧ ¬ terms.isEmpty then combineAll .product terms label pairs
  else combineAll .product (terms ++ [Ref.cube label lits]) (label.after (Ref.cube label lits)) pairs

theorem State.buildAnd_value {operands : List Lit} {pairs : List Int} {r : Ref} {label : Label}
    (valid : s.Valid c) (h : s.buildAnd c operands pairs = .ok (r, label)) (a : Assignment) :
    r.value a = bit (operands.all (c.problem.operand · a)) := by
  succeeds buildAnd at h
  obtain ⟨terms, _, nodes, h⟩ := h
  have nodes := State.operands_value valid nodes a
  have whole : operands.all (c.problem.operand · a)
      = ((operands.filter fun o => !(o.var ≤ c.problem.n)).all (c.problem.operand · a)
        && (operands.filter (·.var ≤ c.problem.n)).all a.lit) := by
    have (o : Lit) (h : o.var ≤ c.problem.n) : c.problem.operand o a = a.lit o := by
      simp [Problem.operand, Problem.vertex_of_le h, Assignment.lit]
    rw [Bool.eq_iff_iff]
    simp only [Bool.and_eq_true, List.all_eq_true, List.mem_filter]
    grind
  rw [whole, bit_and, ← product_bits, ← nodes]
  split at h <;> have value := combineAll_product h a id (by simp)
  · rename_i only
    simpa [List.isEmpty_iff.mp only.1] using value
  · simpa only [id, List.map_id_fun, List.map_append, product_append, List.map_cons, List.map_nil,
      product_cons, product_nil, Int.mul_one, Ref.value_cube] using value

def State.buildXor (c : Context) (s : State) (operands : List Lit) (pairs : List Int) :
    Except String (Ref × Label) := do
  let (terms, label) ← s.operands c s.label operands
  combineAll .xor terms label pairs

theorem State.buildXor_value {operands : List Lit} {pairs : List Int} {r : Ref} {label : Label}
    (valid : s.Valid c) (h : s.buildXor c operands pairs = .ok (r, label)) (a : Assignment) :
    r.value a = bit (odd (operands.map (c.problem.operand · a))) := by
  succeeds buildXor at h
  obtain ⟨terms, _, found, h⟩ := h
  have value := combineAll_product h a (1 - 2 * ·) (by simp; grind)
  have signs (lits : List Lit) : product ((lits.map fun l => bit (c.problem.operand l a)).map (1 - 2 * ·))
      = 1 - 2 * bit (odd (lits.map (c.problem.operand · a))) := by
    induction lits with
    | nil => rfl
    | cons l rest ih =>
      simp only [List.map_cons, product_cons, ih, odd]
      cases c.problem.operand l a <;> cases odd _ <;> rfl
  rw [State.operands_value valid found a, signs] at value
  omega

def quantifyAll (r : Ref) (label : Label) : List Nat → Ref × Label
  | [] => (r, label)
  | x :: rest =>
    if x ∈ r.vars then quantifyAll (r.all label x) (label.after (r.all label x)) rest
    else quantifyAll r label rest

theorem forAll_first (f : Assignment → Bool) (x : Nat) (xs : List Nat) (a : Assignment) :
    forAll (fun b => f (b.set x false) && f (b.set x true)) xs a = forAll f (x :: xs) a := by
  induction xs generalizing a with
  | nil => rfl
  | cons y rest ih =>
    simp only [forAll, ih]
    by_cases same : x = y
    · simp [same]
    · simp only [a.set_comm same]
      grind

theorem quantifyAll_value {r : Ref} {f : Assignment → Bool} (value : ∀ a, r.value a = bit (f a))
    (label : Label) (xs : List Nat) (a : Assignment) :
    (quantifyAll r label xs).1.value a = bit (forAll f xs a) := by
  induction xs generalizing r f label with
  | nil => exact value a
  | cons x rest ih =>
    rw [← forAll_first, quantifyAll]
    split <;> refine ih (fun b => ?_) _
    · simp [value, bit_and]
    · rw [bit_and, ← value, ← value, r.dependsOn.set ‹_›, r.dependsOn.set ‹_›, value]
      cases f b <;> rfl

def State.buildNode (c : Context) (s : State) (pairs : List Int) : Node → Except String (Ref × Label)
  | .and operands => s.buildAnd c operands pairs
  | .xor operands => s.buildXor c operands pairs
  | .all bound operand => do
    require pairs.isEmpty "the node has only one term"
    let (r, label) ← s.operand c s.label operand
    pure (quantifyAll r label bound)
  | .restrict bound operand => do
    require pairs.isEmpty "the node has only one term"
    let (r, label) ← s.operand c s.label operand
    let r := r.restrict label (valuesOf bound)
    pure (r, label.after r)

theorem State.buildNode_value {node : Node} {pairs : List Int} {r : Ref} {label : Label} (valid : s.Valid c)
    (h : s.buildNode c pairs node = .ok (r, label)) (a : Assignment) :
    r.value a = bit (node.value c.problem.operand a) := by
  cases node with
  | and => exact State.buildAnd_value valid h a
  | xor => exact State.buildXor_value valid h a
  | all bound operand =>
    succeeds buildNode at h
    obtain ⟨-, term, label, found, h⟩ := h
    have := quantifyAll_value (congrFun (State.operand_value valid found)) label bound a
    rwa [h] at this
  | restrict bound operand =>
    succeeds buildNode at h
    obtain ⟨-, term, label, found, rfl, -⟩ := h
    simp [State.operand_value valid found, Assignment.under_valuesOf, Node.value]

def State.build (c : Context) (s : State) (v : Nat) (pairs : List Int) : Except String State := do
  require (c.problem.n < v) s!"there is no node {v}"
  let some node := c.problem.nodes[v - c.problem.n - 1]? | throw s!"there is no node {v}"
  require (s.built.get v).isNone s!"node {v} is already built"
  let (r, label) ← s.buildNode c pairs node
  pure { s with built := s.built.set v r, label }

theorem State.build_sound {v : Nat} {pairs : List Int} (inv : Invariant c drops s)
    (h : s.build c v pairs = .ok s') : Invariant c drops s' := by
  succeeds build at h
  obtain ⟨above, h⟩ := h
  split at h <;> succeeds build at h
  obtain ⟨-, r, label, made, rfl⟩ := h
  refine ⟨⟨inv.1.1, fun u q built a => ?_⟩, inv.2⟩
  rw [Table.get_set] at built
  split at built
  · subst u
    cases built
    rw [State.buildNode_value inv.1 made, c.valid.vertex_eq above ‹_›]
  · exact inv.1.2 u q built a

end Sumcert
