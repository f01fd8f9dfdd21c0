import Sumcert.Computed.Evaluate
import Sumcert.Computed.Gates
import Sumcert.Plan.Circuit
import Sumcert.Protocol.Agenda

/-!
# The computed gates of a circuit

Those that the walk needs are made before it begins, from the lowest number to the highest. Each
diagram carries the proof that it is its gate's, so which ones are made and kept needs none.
-/

namespace Sumcert

variable {m : Modulus}

structure Computed (m : Modulus) where
  gate : Gate
  order : Order
  operand : Operand m
  computes : operand.Computes gate

/-- The same in another order. It stays as it is if its own variables keep their sequence. -/
def Computed.inOrder (entry : Computed m) (order : Order) : Computed m :=
  let keeps (_ : Unit) :=
    let topDown := entry.gate.vars.toList.mergeSort (entry.order.level · ≤ entry.order.level ·)
    VarSet.isAscending (topDown.map order.level) || entry.order == order
  if withPtrEq entry.order order keeps (by simp +contextual [keeps]) then { entry with order }
  else
    let diagram := entry.operand.diagram.reordered order
    { entry with
      order
      operand := { entry.operand with diagram }
      computes := Eq.trans (by funext a; simp only [Operand.eval, diagram.property]) entry.computes }

/-- By number, the diagrams that are still needed. -/
abbrev Diagrams (m : Modulus) := Table (Option (Computed m)) none

namespace Diagrams

def find (table : Diagrams m) (gate : Gate) : Option (Computed m) :=
  (table.get gate.label.number).filter (·.gate.same gate)

theorem computes_of_find {table : Diagrams m} {gate : Gate} {entry : Computed m}
    (h : table.find gate = some entry) : entry.operand.Computes gate :=
  Gate.same_iff.mp (Option.filter_eq_some_iff.mp h).2 ▸ entry.computes

def isKnown (table : Diagrams m) : Gate → Bool
  | .not gate => table.isKnown gate
  | .clauses .. | .parity .. => true
  | gate => (table.find gate).isSome

/-- The diagram of a known gate. A leaf's is made for each use, in the order of the gate that uses it. -/
def operand (table : Diagrams m) (order : Order) : Gate → Option (Operand m)
  | .not gate => (table.operand order gate).map Operand.not
  | gate =>
    match table.find gate with
    | some entry => some entry.operand
    | none => gate.diagram order fun _ => none

theorem operand_sound {table : Diagrams m} {order : Order} {gate : Gate} {A : Operand m}
    (h : table.operand order gate = some A) : A.Computes gate := by
  fun_induction table.operand order gate generalizing A with
  | case1 gate ih =>
    obtain ⟨A, found, rfl⟩ := Option.map_eq_some_iff.mp h
    funext a
    rw [A.eval_not, ih found, Gate.value, residue_sub, residue_one]
  | case2 gate _ entry found => exact Option.some.inj h ▸ computes_of_find found
  | case3 => exact Gate.diagram_sound (by simp) h

def reorder (order : Order) (table : Diagrams m) (gate : Gate) : Diagrams m :=
  table.set gate.label.number ((table.get gate.label.number).map (·.inOrder order))

/-- Adds the diagram of a gate whose operands are known. -/
def compute (table : Diagrams m) (gate : Gate) : Diagrams m :=
  let order := gate.label.order
  let table := gate.operands.foldl (reorder order) table
  match made : gate.diagram order (table.operand order) with
  | some operand =>
    have computes := Gate.diagram_sound (fun _ _ => operand_sound) made
    table.set gate.label.number (some { gate, order, operand, computes })
  | none => table

def known (table : Diagrams m) : Known m where
  find gate s :=
    match table.find gate with
    | some entry => (entry.operand.diagram.valueAt entry.order s).map (Operand.signed entry.operand.negated)
    | none => gate.leafAt s
  sound {gate s value} valid h := by
    split at h
    next entry found =>
      obtain ⟨value, evaluated, rfl⟩ := Option.map_eq_some_iff.mp h
      have ⟨ordered, value⟩ := Diagram.valueAt_sound evaluated
      refine (valid.extension_eq (F := fun s => Operand.signed _ (entry.operand.diagram.extension s)) ?_
        (congrFun (computes_of_find found)) s).symm ▸ congrArg _ value
      unfold Operand.eval
      cases entry.operand.negated
      · exact ordered.extends
      · exact ordered.extends.not
    next => exact Gate.leafAt_sound valid h

end Diagrams

/-- A gate that the walk or a computed gate may need, and how often. -/
structure Use where
  gate : Gate
  count : Nat

abbrev Uses := Table (Option Use) none

def Uses.add (uses : Uses) : Gate → Uses
  | .not gate => uses.add gate
  | gate =>
    let earlier := ((uses.get gate.label.number).map Use.count).getD 0
    uses.set gate.label.number (some ⟨gate, earlier + 1⟩)

/-- The uses of each gate as a final, in a side claim, or by a gate that has a use itself. -/
def Circuit.uses (C : Circuit) : Uses :=
  let ends := C.finals ++ C.sides.flatMap fun side => [side.left, side.right]
  (List.range C.gates).foldr (init := ends.foldl (·.add ·.gate) {}) fun number uses =>
    match uses.get number with
    | some use => use.gate.operands.foldl Uses.add uses
    | none => uses

/-- Counts one use of an operand, and lets go of its diagram after the last. -/
def release (state : Diagrams m × Uses) (operand : Gate) : Diagrams m × Uses :=
  let (table, uses) := state
  let number := operand.label.number
  match uses.get number with
  | some ⟨gate, left + 2⟩ => (table, uses.set number (some ⟨gate, left + 1⟩))
  | _ => (table.set number none, uses)

/-- A gate with operands is computed if it is not listed and each of its operands is known. -/
def Circuit.computed (C : Circuit) (m : Modulus) (listed : List Nat) : Known m :=
  let listed : Table Bool false := listed.foldl (·.set · true) {}
  let step (state : Diagrams m × Uses) (number : Nat) :=
    let (table, uses) := state
    match uses.get number with
    | some ⟨gate, _⟩ =>
      if !gate.operands.isEmpty && !listed.get number && gate.operands.all table.isKnown
      then gate.operands.foldl release (table.compute gate, uses)
      else (table, uses)
    | none => (table, uses)
  ((List.range C.gates).foldl step ({}, C.uses)).1.known

end Sumcert
