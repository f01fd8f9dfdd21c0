import Sumcert.Computed.Builder

/-! An operation on the values of two diagrams, with some variables set. -/

namespace Sumcert

variable {m : Modulus}

structure Operation (m : Modulus) where
  combine : Elem m → Elem m → Elem m
  /-- The values that a variable gets in the first operand and in the second, unless it stays. -/
  sets : Nat → Option (Bool × Bool) := fun _ => none
  /-- Whether the result is 0, without a look below these nodes. -/
  vanishes : Diagram m → Diagram m → Bool := fun _ _ => false
  zero : ∀ d e, vanishes d e = true → ∀ a b, combine (d.eval a) (e.eval b) = 0 := by nofun

namespace Operation

def left (op : Operation m) (a : Assignment) : Assignment := fun x => ((op.sets x).map (·.1)).getD (a x)

def right (op : Operation m) (a : Assignment) : Assignment := fun x => ((op.sets x).map (·.2)).getD (a x)

def eval (op : Operation m) (d e : Diagram m) (a : Assignment) : Elem m :=
  op.combine (d.eval (op.left a)) (e.eval (op.right a))

theorem eval_children {op : Operation m} {d e : Diagram m} {a : Assignment} {x : Nat} {v w : Bool}
    (h : (op.sets x).getD (a x, a x) = (v, w)) : op.eval (d.child x v) (e.child x w) a = op.eval d e a := by
  have : op.left a x = v ∧ op.right a x = w := by
    simp only [left, right]
    cases set : op.sets x <;> grind
  rw [eval, d.eval_child this.1, e.eval_child this.2, eval]

abbrev Results (op : Operation m) :=
  Std.DHashMap (Diagram m × Diagram m) fun pair => DiagramOf (op.eval pair.1 pair.2)

/-- Follows both diagrams down together, always on the higher of their two variables. -/
def descend (op : Operation m) (order : Order) (d e : Diagram m) (b : Builder m) (done : op.Results) :
    DiagramOf (op.eval d e) × Builder m × op.Results :=
  if vanishes : op.vanishes d e then (⟨.zero, fun _ => (op.zero d e vanishes ..).symm⟩, b, done)
  else match done.get? (d, e) with
    | some result => (result, b, done)
    | none =>
      let (result, b, done) : DiagramOf (op.eval d e) × Builder m × op.Results :=
        match first : Diagram.first order d e with
        | none =>
          let (result, b) := b.constant (op.combine (d.eval .allFalse) (e.eval .allFalse))
          (result.as fun a => by
            rw [eval, (Diagram.eval_of_first first (op.left a)).1,
              (Diagram.eval_of_first first (op.right a)).2], b, done)
        | some x =>
          match set : op.sets x with
          | some (v, w) =>
            let (result, b, done) := op.descend order (d.child x v) (e.child x w) b done
            (result.as fun a => eval_children (by simp [set]), b, done)
          | none =>
            let (low, b, done) := op.descend order (d.child x false) (e.child x false) b done
            let (high, b, done) := op.descend order (d.child x true) (e.child x true) b done
            let (result, b) := b.branch ⟨x, low, high⟩
            (result.as fun a => by
              simp only [Fork.eval, low.property, high.property]
              split <;> exact eval_children (by simp_all), b, done)
      (result, b, done.insert (d, e) result)
termination_by sizeOf d + sizeOf e
decreasing_by all_goals exact Diagram.child_smaller first ..

def apply (op : Operation m) (order : Order) (d e : Diagram m) : DiagramOf (op.eval d e) :=
  let size := max d.number e.number
  (op.descend order d e { forks := .emptyWithCapacity size } (.emptyWithCapacity size)).1

end Operation

end Sumcert
