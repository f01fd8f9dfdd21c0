import Sumcert.Protocol.Verifier

/-! Running a verifier on a proof's content, under the transcript of docs/format.md. -/

namespace Sumcert.Verifier

variable {α : Type}

def endsTooSoon : String := "damaged file: the content ends too soon"

/--
The transcript's buffer is the content from `start` to `position`.

`Leads` needs the digest at its place in the first query. A verifier that has tested the header
never fails that test here, which spares it the proof.
-/
def resume (digest : Hash) (content : ByteArray) (state : Hash) (start position : Nat) :
    Verifier α → Asking (Except String α)
  | done result =>
    .done (if position = content.size then .ok result else .error "damaged file: bytes after the seal")
  | fail message => .done (.error message)
  | reading count next =>
    if position + count ≤ content.size then
      resume digest content state start (position + count)
        (next (content.extract position (position + count)))
    else .done (.error endsTooSoon)
  | squeezing next =>
    let query := state.val ++ content.extract start position
    if start = 0 → query.extract 41 73 = digest.val then
      .ask query fun hash => resume digest content hash position position (next hash)
    else .done (.error "another formula: the header lacks the problem's digest")

/-- Runs a verifier from the first byte of the content. It has to read all of them. -/
def run (v : Verifier α) (digest : Hash) (content : ByteArray) : Asking (Except String α) :=
  .ask "sumcert transcript 1".toUTF8 fun state => resume digest content state 0 0 v

/-- Runs a verifier that only reads, and tells where it stops. -/
def peek (content : ByteArray) (position : Nat) : Verifier α → Except String (α × Nat)
  | done result => .ok (result, position)
  | fail message => .error message
  | reading count next =>
    if position + count ≤ content.size then
      peek content (position + count) (next (content.extract position (position + count)))
    else .error endsTooSoon
  | squeezing _ => .error "there is no transcript to squeeze"

end Sumcert.Verifier
