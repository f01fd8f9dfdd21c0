import Sumcert.Basic.Require

/-! The encoding of a plan. Nothing is proved here: the rules are sound for any steps. -/

namespace Sumcert

structure Step where
  kind : Nat
  lits : List Int
  /-- What docs/format.md calls the step's factors. Each rule says what they stand for. -/
  numbers : List Int

/-- A place between two steps, with the last entry of each of the two chains. -/
structure Cursor where
  offset : Nat := 0
  lit : Int := 0
  number : Int := 0

namespace Step

def malformed {α : Type} : Except String α := throw "the step is malformed"

/-- The rest of a uvarint of at most five bytes, and the offset after it. -/
def uvarintFrom (plan : ByteArray) (offset scale value : Nat) : Nat → Except String (Nat × Nat)
  | 0 => malformed
  | room + 1 =>
    if h : offset < plan.size then
      let byte := plan[offset].toNat
      if byte ≥ 128 then uvarintFrom plan (offset + 1) (scale * 128) (value + (byte - 128) * scale) room
      else if byte = 0 ∧ scale > 1 then malformed
      else pure (value + byte * scale, offset + 1)
    else malformed

def uvarint (plan : ByteArray) (offset : Nat) : Except String (Nat × Nat) :=
  uvarintFrom plan offset 1 0 5

/-- So many entries of a chain, its last entry, and the offset after them. -/
def entries (plan : ByteArray) (offset : Nat) (last : Int) (reversed : List Int) :
    Nat → Except String (List Int × Int × Nat)
  | 0 => pure (reversed.reverse, last, offset)
  | more + 1 => do
    let (code, offset) ← uvarint plan offset
    let entry := if code % 2 = 0 then last + (code / 2 : Nat) else last - (code / 2 + 1 : Nat)
    require (entry.natAbs ≤ 2147483647) "an entry of the step is too large"
    entries plan offset entry (entry :: reversed) more

def decode (plan : ByteArray) (cursor : Cursor) : Except String (Step × Cursor) := do
  let some kind := plan[cursor.offset]? | malformed
  let (count, offset) ← uvarint plan (cursor.offset + 1)
  let (lits, lit, offset) ← entries plan offset cursor.lit [] count
  let (count, offset) ← uvarint plan offset
  let (numbers, number, offset) ← entries plan offset cursor.number [] count
  pure (⟨kind.toNat, lits, numbers⟩, ⟨offset, lit, number⟩)

end Step

end Sumcert
