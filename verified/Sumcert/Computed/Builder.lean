import Std.Data.DHashMap
import Sumcert.Computed.Diagram

/-! The making of one diagram, in which equal nodes are made once. -/

namespace Sumcert

variable {m : Modulus}

/-- A choice by x between two diagrams. -/
structure Fork (m : Modulus) where
  x : Nat
  low : Diagram m
  high : Diagram m
  deriving DecidableEq, Hashable

def Fork.eval (fork : Fork m) (a : Assignment) : Elem m :=
  if a fork.x then fork.high.eval a else fork.low.eval a

instance : Hashable (Elem m) := ⟨fun value => hash value.val⟩

structure Builder (m : Modulus) where
  next : Nat := 2
  constants : Std.DHashMap (Elem m) (fun value => DiagramOf fun _ => value) := {}
  forks : Std.DHashMap (Fork m) (DiagramOf ·.eval) := {}

namespace Builder

def constant (b : Builder m) (value : Elem m) : DiagramOf (fun _ => value) × Builder m :=
  if zero : value = 0 then (⟨.zero, fun _ => zero.symm⟩, b)
  else if one : value = 1 then (⟨.one, fun _ => one.symm⟩, b)
  else match b.constants.get? value with
    | some d => (d, b)
    | none =>
      let d := ⟨.constant b.next value, fun _ => rfl⟩
      (d, { b with next := b.next + 1, constants := b.constants.insert value d })

/-- The node for a fork whose variable is above both diagrams. -/
def branch (b : Builder m) (fork : Fork m) : DiagramOf fork.eval × Builder m :=
  if same : fork.low = fork.high then (⟨fork.low, by simp [Fork.eval, same]⟩, b)
  else match b.forks.get? fork with
    | some d => (d, b)
    | none =>
      let d := ⟨.branch b.next fork.x fork.low fork.high, fun _ => rfl⟩
      (d, { b with next := b.next + 1, forks := b.forks.insert fork d })

/-- The diagram for any fork. Its choice goes down past the variables that are above its own. -/
def choose (b : Builder m) (order : Order) (fork : Fork m) : DiagramOf fork.eval × Builder m :=
  match _first : Diagram.first order fork.low fork.high with
  | none => b.branch fork
  | some y =>
    if order.level fork.x < order.level y || fork.low = fork.high then b.branch fork
    else match b.forks.get? fork with
      | some d => (d, b)
      | none =>
        let (low, b) := b.choose order ⟨fork.x, fork.low.child y false, fork.high.child y false⟩
        let (high, b) := b.choose order ⟨fork.x, fork.low.child y true, fork.high.child y true⟩
        let (d, b) := b.branch ⟨y, low, high⟩
        let d := d.as fun a => by
          cases value : a y <;>
            simp [Fork.eval, value, low.property, high.property, Diagram.eval_child _ value]
        (d, { b with forks := b.forks.insert fork d })
termination_by sizeOf fork.low + sizeOf fork.high
decreasing_by all_goals exact Diagram.child_smaller _first ..

abbrev Rebuilt (m : Modulus) := Std.DHashMap (Diagram m) fun d => DiagramOf (d.eval ·)

/-- From the bottom up, each node becomes a choice between its children's new diagrams. -/
def rebuild (b : Builder m) (order : Order) (done : Rebuilt m) :
    (d : Diagram m) → DiagramOf (d.eval ·) × Builder m × Rebuilt m
  | .zero => (⟨.zero, fun _ => rfl⟩, b, done)
  | .one => (⟨.one, fun _ => rfl⟩, b, done)
  | .constant _ value =>
    let (new, b) := b.constant value
    (new, b, done)
  | .branch number x low high =>
    match done.get? (.branch number x low high) with
    | some new => (new, b, done)
    | none =>
      let (low', b, done) := b.rebuild order done low
      let (high', b, done) := b.rebuild order done high
      let (new, b) := b.choose order ⟨x, low', high'⟩
      let new := new.as fun a => by simp only [Fork.eval, low'.property, high'.property, Diagram.eval]
      (new, b, done.insert (.branch number x low high) new)

end Builder

def Diagram.reordered (d : Diagram m) (order : Order) : DiagramOf (d.eval ·) :=
  (Builder.rebuild {} order {} d).1

end Sumcert
