import Sumcert.Basic.Assignment
import Sumcert.Protocol.Field

/-!
# Decision diagrams

A diagram is a tree whose equal parts are shared in memory, so its function is a plain recursion.
Each node has a number that no other node of the diagram has. That and the variable order affect
only the work: every operation gives the right function without them.
-/

namespace Sumcert

inductive Diagram (m : Modulus) where
  | zero
  | one
  | constant (number : Nat) (value : Elem m)
  | branch (number x : Nat) (low high : Diagram m)
  deriving DecidableEq

/-- By variable: the higher its entry, the nearer it is to the bottom. -/
abbrev Order := Array Nat

@[inline] def Order.level (order : Order) (x : Nat) : Nat := order.getD x 0

namespace Diagram

variable {m : Modulus}

def eval (a : Assignment) : Diagram m → Elem m
  | zero => 0
  | one => 1
  | constant _ value => value
  | branch _ x low high => if a x then high.eval a else low.eval a

@[inline] def number : Diagram m → Nat
  | zero => 0
  | one => 1
  | constant number _ | branch number .. => number

instance : Hashable (Diagram m) := ⟨fun d => hash d.number⟩

/-- Compares addresses first. It does so for the children too, since the compiler may copy a node. -/
def same (d e : Diagram m) : Decidable (d = e) :=
  withPtrEqDecEq d e fun _ =>
    match d, e with
    | branch i x low high, branch j y low' high' =>
      haveI := same low low'
      haveI := same high high'
      decidable_of_iff (i = j ∧ x = y ∧ low = low' ∧ high = high') (by simp)
    | d, e => instDecidableEqDiagram d e

/-- Nodes of one diagram that have one number are one object, so this takes no time. -/
@[inline] instance (priority := high) quickEq : DecidableEq (Diagram m) := fun d e =>
  if h : d.number = e.number then same d e else isFalse fun same => h (same ▸ rfl)

/-- The child for a value of x, or the diagram itself if it does not begin with x. -/
@[inline] def child (d : Diagram m) (x : Nat) (value : Bool) : Diagram m :=
  match d with
  | branch _ y low high => if y = x then (if value then high else low) else d
  | _ => d

theorem eval_child (d : Diagram m) {a : Assignment} {x : Nat} {value : Bool} (h : a x = value) :
    (d.child x value).eval a = d.eval a := by
  cases d <;> simp only [child, eval]
  split <;> simp_all [apply_ite (eval a), eval]

/-- The higher of the variables that two diagrams begin with. -/
@[inline] def first (order : Order) : Diagram m → Diagram m → Option Nat
  | branch _ x .., branch _ y .. => some (if order.level x ≤ order.level y then x else y)
  | branch _ x .., _ | _, branch _ x .. => some x
  | _, _ => none

theorem eval_of_first {order : Order} {d e : Diagram m} (h : first order d e = none) (a : Assignment) :
    d.eval a = d.eval .allFalse ∧ e.eval a = e.eval .allFalse := by
  cases d <;> cases e <;> simp_all [first, eval]

theorem child_smaller {order : Order} {d e : Diagram m} {x : Nat} (h : first order d e = some x)
    (v w : Bool) : sizeOf (d.child x v) + sizeOf (e.child x w) < sizeOf d + sizeOf e := by
  cases d <;> cases e <;> simp only [first, child] at * <;> grind

end Diagram

/-- A diagram of this function. The tables hold these, so they need no invariant. -/
abbrev DiagramOf {m : Modulus} (f : Assignment → Elem m) := { d : Diagram m // ∀ a, d.eval a = f a }

@[inline] def DiagramOf.as {m : Modulus} {f g : Assignment → Elem m} (d : DiagramOf f)
    (same : ∀ a, f a = g a) : DiagramOf g :=
  ⟨d.val, fun a => (d.property a).trans (same a)⟩

end Sumcert
