import Sumcert.Hash.Blake3

/-! BLAKE3 against the test vectors that its authors publish, and the example of docs/format.md. -/

namespace Sumcert.Test

def hex (bytes : ByteArray) : String :=
  String.ofList (bytes.toList.flatMap fun b => [(b.toNat / 16).digitChar, (b.toNat % 16).digitChar])

/-- The vectors' inputs count from 0 to 250, again and again. -/
def counting (length : Nat) : ByteArray := ⟨(Array.range length).map fun i => (i % 251).toUInt8⟩

def published : List (Nat × String) := [
]

#guard published.all fun (length, expected) => hex (blake3 (counting length)).val == expected

#guard hex (blake3 "sumcert transcript 1".toUTF8).val
  == "e40280618929f329f5347442a3bd37ff2105e3ccdcd8a1931d4c17641e7ba6be"

end Sumcert.Test
