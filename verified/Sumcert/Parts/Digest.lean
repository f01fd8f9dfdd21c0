import Sumcert.Basic.Bytes
import Sumcert.Input.Encoding
import Sumcert.Parts.Leaf
import Sumcert.Plan.Step

/-! The query whose answer is a leaf's digest, and the way back from a query to its problem. -/

namespace Sumcert

def splitKind : UInt8 := 128

def partTag : ByteArray := "sumcert part 1\n".toUTF8

def partQuery (whole : Hash) (cube : List Lit) : ByteArray :=
  let entries := cube.map Lit.toInt
  (partTag ++ whole.val).push splitKind
    |> Encode.many Encode.varint (entries.zipWith (· - ·) (0 :: entries))
    |> Encode.uvarint 0

/-- The cube in a part's query. The checker tests this on each query, which spares a proof. -/
def cubeIn (query : ByteArray) : Option (List Lit) := do
  guard (startsWith query partTag)
  let (step, _) ← (Step.decode query { offset := partTag.size + 32 }).toOption
  return step.lits.map Lit.ofInt

/-- The problem that a digest stands for, given the query that it answers. -/
def Problem.named (P : Problem) (query : ByteArray) : Problem :=
  match cubeIn query with
  | some cube => P.under cube
  | none => P

end Sumcert
