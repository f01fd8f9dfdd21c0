import Std.Data.HashMap
import Sumcert.Computed.Apply
import Sumcert.Protocol.Extension

/-! The diagram of each kind of gate, from those of its operands. -/

namespace Sumcert

variable {m : Modulus}

/-- A diagram's function f, or 1 - f if negated. -/
structure Operand (m : Modulus) where
  diagram : Diagram m
  negated : Bool := false

namespace Operand

@[inline] def signed (negated : Bool) (value : Elem m) : Elem m := if negated then 1 - value else value

def eval (A : Operand m) (a : Assignment) : Elem m := signed A.negated (A.diagram.eval a)

@[simp] theorem eval_plain (d : Diagram m) : eval { diagram := d } = (d.eval ·) := rfl

def not (A : Operand m) : Operand m := { A with negated := !A.negated }

theorem eval_not (A : Operand m) (a : Assignment) : A.not.eval a = 1 - A.eval a := by
  cases h : A.negated <;> simp [eval, not, signed, h]
  grind

@[inline] def isZero (negated : Bool) : Diagram m → Bool
  | .zero => !negated
  | .one => negated
  | _ => false

theorem signed_of_isZero {negated : Bool} {d : Diagram m} (h : isZero negated d = true) (a : Assignment) :
    signed negated (d.eval a) = 0 := by
  cases d <;> simp_all [isZero, signed, Diagram.eval]
  grind

/-- The product of two operands, which need not look below a 0. -/
def multiply (order : Order) (sets : Nat → Option (Bool × Bool)) (A B : Operand m) :=
  Operation.apply (order := order) (d := A.diagram) (e := B.diagram) {
    combine v w := signed A.negated v * signed B.negated w
    sets
    vanishes d e := isZero A.negated d || isZero B.negated e
    zero d e h a b := by
      rcases Bool.or_eq_true_iff.mp h with h | h <;> rw [signed_of_isZero h]
      · exact Lean.Grind.Semiring.zero_mul _
      · exact Lean.Grind.Semiring.mul_zero _ }

def product (order : Order) (A B : Operand m) : DiagramOf fun a => A.eval a * B.eval a :=
  (multiply order (fun _ => none) A B).as fun _ => rfl

def xor (order : Order) (A B : Operand m) : DiagramOf fun a => (A.eval a).xor (B.eval a) :=
  let op : Operation m := { combine v w := (signed A.negated v).xor (signed B.negated w) }
  (op.apply order A.diagram B.diagram).as fun _ => rfl

/-- x is false in the first operand and true in the second. -/
def splits (x y : Nat) : Option (Bool × Bool) := if y = x then some (false, true) else none

theorem eval_splits {op : Operation m} {x : Nat} (h : op.sets = splits x) (d e : Diagram m)
    (a : Assignment) : op.eval d e a = op.combine (d.eval (a.set x false)) (e.eval (a.set x true)) := by
  rw [Operation.eval]
  congr 2 <;> funext y <;> by_cases same : y = x <;> simp [Operation.left, Operation.right, h, splits, same]

def all (order : Order) (x : Nat) (A : Operand m) :
    DiagramOf fun a => A.eval (a.set x false) * A.eval (a.set x true) :=
  (multiply order (splits x) A A).as (eval_splits rfl _ _)

/-- Combines the two cofactors. -/
def eliminate (order : Order) (combine : Elem m → Elem m → Elem m) (x : Nat) (A : Operand m) :
    DiagramOf fun a => combine (A.eval (a.set x false)) (A.eval (a.set x true)) :=
  let op : Operation m :=
    { combine v w := combine (signed A.negated v) (signed A.negated w), sets := splits x }
  (op.apply order A.diagram A.diagram).as (eval_splits rfl _ _)

def sum (order : Order) (A : Operand m) : List Nat → Operand m
  | [] => A
  | x :: rest => sum order { diagram := A.eliminate order (· + ·) x } rest

theorem eval_sum (order : Order) (A : Operand m) {xs : List Nat} (nodup : xs.Nodup) (a : Assignment) :
    (A.sum order xs).eval a = weightedSum (fun _ _ => 1) A.eval xs a := by
  induction xs generalizing A with
  | nil => rfl
  | cons x rest ih =>
    have ⟨absent, nodup⟩ := List.nodup_cons.mp nodup
    rw [sum, ih _ nodup, weightedSum, weightedSum_set absent, weightedSum_set absent, ← weightedSum_linear]
    simp only [eval_plain, (A.eliminate order _ x).property, Lean.Grind.Semiring.one_mul]

def settings : List Lit → Std.HashMap Nat (Bool × Bool)
  | [] => {}
  | l :: rest => (settings rest).insert l.var (l.sign, l.sign)

def restrict (order : Order) (lits : List Lit) (A : Operand m) : DiagramOf fun a => A.eval (a.put lits) :=
  let table := settings lits
  let op : Operation m := { combine v _ := signed A.negated v, sets := (table[·]?) }
  (op.apply order A.diagram .one).as fun a => congrArg A.eval <| funext fun x => by
    simp only [Operation.left, op, table]
    clear op table
    induction lits <;> grind [settings]

end Operand

namespace Diagram

/-- A chain of nodes, for literals that stand from the top down. -/
def ofChain : Clause → Diagram m
  | [] => zero
  | l :: rest =>
    let others := ofChain rest
    let number := others.number + 2
    if l.sign then branch number l.var others one else branch number l.var one others

theorem eval_ofChain (clause : Clause) (a : Assignment) :
    (ofChain clause : Diagram m).eval a = .ofBool (a.clause clause) := by
  induction clause with
  | nil => rfl
  | cons l rest ih =>
    simp only [ofChain, Assignment.clause, List.any_cons, Assignment.lit] at ih ⊢
    cases l.sign <;> cases value : a l.var <;> simp [eval, value, ih]

/-- Multiplies halves, so that no clause is copied more often than it must be. -/
def ofClauses (order : Order) :
    (clauses : List Clause) → DiagramOf (m := m) (.ofBool <| clauses.all ·.clause)
  | [] => ⟨one, fun _ => rfl⟩
  | [clause] => ⟨ofChain (clause.mergeSort (order.level ·.var ≤ order.level ·.var)), fun a => by
    simp [eval_ofChain, Assignment.clause, (List.mergeSort_perm ..).any_eq]⟩
  | first :: second :: rest =>
    let clauses := first :: second :: rest
    let front := ofClauses order (clauses.take (clauses.length / 2))
    let back := ofClauses order (clauses.drop (clauses.length / 2))
    (Operand.product order { diagram := front } { diagram := back }).as fun a => by
      have multiply (v w : Bool) : (.ofBool v * .ofBool w : Elem m) = .ofBool (v && w) := by
        cases v <;> cases w <;> simp <;> grind
      simp only [Operand.eval_plain, front.property, back.property, multiply, ← List.all_append,
        List.take_append_drop, clauses]
termination_by clauses => clauses.length
decreasing_by all_goals simp; omega

/-- The diagrams for an odd and for an even number, of variables that stand from the top down. -/
def parities : List Nat → Diagram m × Diagram m
  | [] => (zero, one)
  | x :: rest =>
    let (odd, even) := parities rest
    (branch (odd.number + 2) x odd even, branch (even.number + 2) x even odd)

theorem eval_parities (xs : List Nat) (a : Assignment) :
    (parities (m := m) xs).1.eval a = .ofBool (odd (xs.map a)) ∧
      (parities (m := m) xs).2.eval a = .ofBool (!odd (xs.map a)) := by
  induction xs with
  | nil => exact ⟨rfl, rfl⟩
  | cons x rest ih => cases value : a x <;> simp [parities, eval, odd, value, ih]

theorem _root_.Sumcert.odd_perm {values others : List Bool} (h : values.Perm others) :
    odd values = odd others := by
  induction h <;> grind [odd]

def ofParity (order : Order) (xs : List Nat) : DiagramOf (m := m) fun a => .ofBool (odd (xs.map a)) :=
  ⟨(parities (xs.mergeSort (order.level · ≤ order.level ·))).1, fun a => by
    rw [(eval_parities _ a).1, odd_perm ((List.mergeSort_perm ..).map a)]⟩

end Diagram

def Gate.operands : Gate → List Gate
  | .clauses .. | .parity .. => []
  | .product _ _ f g | .xor _ _ f g => [f, g]
  | .all _ _ _ g | .restrict _ _ _ g | .sum _ _ _ g | .weightedSum _ _ _ _ _ g | .not g => [g]

/-- The operand has the gate's function modulo p. -/
def Operand.Computes (A : Operand m) (gate : Gate) : Prop := A.eval = fun a => residue (gate.value a)

/-- The gate's diagram in this order, from those that `operand` gives in the same order. -/
@[specialize] def Gate.diagram (order : Order) (operand : Gate → Option (Operand m)) :
    Gate → Option (Operand m)
  | .clauses _ _ list => some { diagram := (Diagram.ofClauses order list).val }
  | .parity _ vars => some { diagram := (Diagram.ofParity order vars.toList).val }
  | .product _ _ f g => return { diagram := Operand.product order (← operand f) (← operand g) }
  | .xor _ _ f g => return { diagram := Operand.xor order (← operand f) (← operand g) }
  | .all _ _ x g => return { diagram := (← operand g).all order x }
  | .restrict _ _ lits g => return { diagram := (← operand g).restrict order lits }
  | .sum _ _ over g => return (← operand g).sum order over.toList
  | .weightedSum _ _ x w0 w1 g =>
    let (w0, w1) : Elem m × Elem m := (residue w0, residue w1)
    return { diagram := (← operand g).eliminate order (w0 * · + w1 * ·) x }
  | .not g => return (← operand g).not

theorem Gate.diagram_sound {order : Order} {operand : Gate → Option (Operand m)} {gate : Gate}
    {result : Operand m} (sound : ∀ g A, operand g = some A → A.Computes g)
    (h : gate.diagram order operand = some result) : result.Computes gate := by
  have plain {f : Assignment → Elem m} (d : DiagramOf f) : Operand.eval { diagram := d.val } = f :=
    funext d.property
  funext a
  cases gate <;> simp only [diagram, Option.bind_eq_bind, Option.bind_eq_some_iff, Option.pure_def,
    Option.some.injEq] at h
  case clauses | parity => rw [← h, plain, value, residue_bit]
  case product | xor =>
    obtain ⟨A, left, B, right, rfl⟩ := h
    rw [plain, sound _ A left, sound _ B right]
    simp only [value, residue_xor, residue_mul]
  case all | restrict | weightedSum =>
    obtain ⟨A, found, rfl⟩ := h
    rw [plain, sound _ A found]
    simp only [value, residue_add, residue_mul]
  case sum over _ =>
    obtain ⟨A, found, rfl⟩ := h
    rw [A.eval_sum order over.nodup, sound _ A found, value, residue_weightedSum, residue_one]
  case not =>
    obtain ⟨A, found, rfl⟩ := h
    rw [A.eval_not, sound _ A found, value, residue_sub, residue_one]

end Sumcert
