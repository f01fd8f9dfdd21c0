import Sumcert.Basic.Bytes
import Sumcert.Command.Report
import Sumcert.Input.Encoding

/-! Long numbers in text and in bytes, against the plain ways to spell them. -/

namespace Sumcert.Test

def longNumbers : List Nat :=
  (List.range 150).flatMap fun k => [10 ^ k - 1, 10 ^ k, 10 ^ k + 1, 7 ^ (5 * k), 2 ^ (8 * k)]

#guard longNumbers.all fun n => decimal n == toString n

#guard longNumbers.all fun n =>
  let bytes := Encode.bigEndian (n.log2 / 8 + 1) n .empty
  bigEndian bytes == n && bytes.foldl (fun v byte => 256 * v + byte.toNat) 0 == n

#guard [0, 12, -1, -6 / 4].map fraction == ["0", "12", "-1", "-3/2"]

end Sumcert.Test
