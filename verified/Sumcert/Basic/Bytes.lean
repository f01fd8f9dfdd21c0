/-! Numbers from bytes. -/

namespace Sumcert

/-- The big-endian number in the `length` bytes from `start`. Halving keeps long numbers quick. -/
def bigEndianAt (bytes : ByteArray) (start length : Nat) : Nat :=
  if length ≤ 7 then bytes.foldl (fun v byte => 256 * v + byte.toNat) 0 start (start + length)
  else
    let high := length / 2
    let low := length - high
    bigEndianAt bytes start high <<< (8 * low) + bigEndianAt bytes (start + high) low

def bigEndian (bytes : ByteArray) : Nat := bigEndianAt bytes 0 bytes.size

def startsWith (bytes start : ByteArray) : Bool := bytes.extract 0 start.size == start

end Sumcert
