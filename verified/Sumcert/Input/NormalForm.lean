import Sumcert.Basic.Bytes
import Sumcert.Basic.Require
import Sumcert.Input.Encoding
import Sumcert.Plan.Valid

/-!
# Reading a normal form

The decoder is lenient and needs no audit: its result is used only if it encodes as the very bytes
that were read.
-/

namespace Sumcert

/-- Reads on from a position in some bytes. -/
abbrev Decoder := ReaderT ByteArray (EStateM String Nat)

namespace Decode

def requireLeft (length : Nat) : Decoder Unit := do
  if (← read).size < (← get) + length then throw "it ends too soon"

def byte : Decoder Nat := do
  requireLeft 1
  return (← read)[← getModify (· + 1)]!.toNat

def uvarint : (groups : Nat := 10) → Decoder Nat
  | 0 => throw "a number is too long"
  | groups + 1 => do
    let low ← byte
    if low < 128 then return low else return low - 128 + 128 * (← uvarint groups)

def literal : Decoder Lit := do
  let code ← uvarint
  return .of ((code + 1) / 2) (code % 2 == 0)

def natural : Decoder Nat := do
  let length ← uvarint
  requireLeft length
  return bigEndianAt (← read) (← getModify (· + length)) length

def rational : Decoder Rat := do
  let sign : Int := if (← byte) = 0 then 1 else -1
  return mkRat (sign * (← natural)) (← natural)

@[specialize] def many {α : Type} (one : Decoder α) : Decoder (List α) := do
  let mut all := #[]
  for _ in [:← uvarint] do
    all := all.push (← one)
  return all.toList

def literals : Decoder (List Lit) := many literal

def node : Decoder Node := do
  match ← byte, ← literals, ← literals with
  | 1, [], operands => return .and operands
  | 2, [], operands => return .xor operands
  | 3, bound, [operand] => return .all (bound.map Lit.var) operand
  | 4, bound, [operand] => return .restrict bound operand
  | _, _, _ => throw "a node is malformed"

def problem : Decoder Problem := do
  let question := if (← byte) = 0 then .decide else .count
  let ranks ← many uvarint
  let weights ← many do return (← uvarint, ← rational, ← rational)
  let clauses ← many literals
  let parities ← many do return { odd := (← byte) != 0, vars := (← literals).map Lit.var }
  let nodes ← many node
  let roots ← literals
  return { question, ranks := ranks.toArray, weights, clauses, parities, nodes := nodes.toArray, roots }

end Decode

def readNormalForm (file : ByteArray) : Except String Problem :=
  match Decode.problem file Encode.tag.size with
  | .error cause position => throw s!"a damaged normal form: {cause}, at byte {position}"
  | .ok P _ => do
    require (P.encode = file) "a damaged normal form: it is not the exact encoding of a problem"
    require (P.Valid ∧ ∀ entry ∈ P.weights, P.IsVar entry.1) "a damaged normal form: it is not well formed"
    return P

theorem readNormalForm_encode {file : ByteArray} {P : Problem} (h : readNormalForm file = .ok P) :
    P.encode = file := by
  unfold readNormalForm at h
  split at h
  · simp at h
  · simp only [bind_ok, require_ok, pure_ok, exists_const] at h
    exact h.2.2 ▸ h.1

end Sumcert
