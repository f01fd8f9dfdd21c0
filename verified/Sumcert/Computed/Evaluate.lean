import Std.Data.DHashMap
import Sumcert.Computed.Diagram
import Sumcert.Protocol.Multilinear

/-! The multilinear extension of a diagram's function. -/

namespace Sumcert.Diagram

variable {m : Modulus} {order : Order}

/-- The diagram does not begin with a variable at or above this level. -/
@[inline] def isBelow (order : Order) (level : Nat) : Diagram m → Bool
  | branch _ x .. => level < order.level x
  | _ => true

/-- The levels rise along each path, so no path has a variable twice. -/
def Ordered (order : Order) : Diagram m → Prop
  | branch _ x low high =>
    (low.isBelow order (order.level x) ∧ high.isBelow order (order.level x)) ∧
      low.Ordered order ∧ high.Ordered order
  | _ => True

def extension (s : Point m) : Diagram m → Elem m
  | branch _ x low high => line (low.extension s) (high.extension s) (s.get x)
  | terminal => terminal.eval .allFalse

theorem Ordered.ignores {d : Diagram m} {x : Nat} (ordered : d.Ordered order)
    (below : d.isBelow order (order.level x) = true) : Ignores x (d.extension ·) := by
  induction d with
  | zero | one | constant => exact fun _ _ => rfl
  | branch _ y low high ihLow ihHigh =>
    have lower : order.level x < order.level y := by simpa [isBelow] using below
    have further (child : Diagram m) (h : child.isBelow order (order.level y) = true) :
        child.isBelow order (order.level x) = true := by
      cases child <;> simp_all [isBelow]
      omega
    have ⟨⟨lowBelow, highBelow⟩, lowOrdered, highOrdered⟩ := ordered
    intro s r
    have low := ihLow lowOrdered (further _ lowBelow) s r
    have high := ihHigh highOrdered (further _ highBelow) s r
    have : y ≠ x := fun same => Nat.lt_irrefl _ (same ▸ lower)
    simp only [extension, low, high, Point.get_set, if_neg this]

theorem Ordered.extends {d : Diagram m} (ordered : d.Ordered order) :
    Extends (d.extension ·) (d.eval ·) := by
  induction d with
  | zero | one | constant => exact .const _
  | branch _ x low high ihLow ihHigh =>
    have ⟨⟨lowBelow, highBelow⟩, lowOrdered, highOrdered⟩ := ordered
    exact (ihLow lowOrdered).branch (ihHigh highOrdered) (lowOrdered.ignores lowBelow)
      (highOrdered.ignores highBelow)

abbrev ValueAt (order : Order) (s : Point m) (d : Diagram m) :=
  { value : Elem m // d.Ordered order ∧ value = d.extension s }

abbrev Values (order : Order) (s : Point m) := Std.DHashMap (Diagram m) (ValueAt order s)

/-- Visits each node once. That the diagram is ordered cannot fail, but is cheaper to test than to prove. -/
def visit (order : Order) (s : Point m) (done : Values order s) (d : Diagram m) :
    Option (ValueAt order s d × Values order s) :=
  match d with
  | zero => some (⟨0, trivial, rfl⟩, done)
  | one => some (⟨1, trivial, rfl⟩, done)
  | constant _ value => some (⟨value, trivial, rfl⟩, done)
  | node@shape:(branch _ x low high) =>
    match done.get? node with
    | some value => some (shape ▸ value, done)
    | none =>
      if below : low.isBelow order (order.level x) ∧ high.isBelow order (order.level x) then do
        let (⟨v, lowOrdered, lowValue⟩, done) ← visit order s done low
        let (⟨w, highOrdered, highValue⟩, done) ← visit order s done high
        let value : ValueAt order s (branch _ x low high) :=
          ⟨line v w (s.get x), ⟨below, lowOrdered, highOrdered⟩, by rw [lowValue, highValue, extension]⟩
        pure (value, done.insert node (shape ▸ value))
      else none

def valueAt (d : Diagram m) (order : Order) (s : Point m) : Option (Elem m) :=
  (visit order s (.emptyWithCapacity d.number) d).map (·.1.val)

theorem valueAt_sound {d : Diagram m} {s : Point m} {value : Elem m} (h : d.valueAt order s = some value) :
    d.Ordered order ∧ value = d.extension s := by
  obtain ⟨⟨value, _⟩, _, rfl⟩ := Option.map_eq_some_iff.mp h
  exact value.property

end Sumcert.Diagram
