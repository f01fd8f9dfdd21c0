import Sumcert.Parts.Combine
import Sumcert.Parts.Digest
import Sumcert.Proof.Checking
import Sumcert.Proof.Single
import Sumcert.Protocol.Transcript

/-! The checker: the function that the program runs, and that Soundness.lean is about. -/

namespace Sumcert

open Checking

def checkSingle (P : Problem) (S : Scale) (query content : ByteArray) : Checking Finding :=
  withHash query fun digest => (verifySingle P S digest).run digest content

/-- Checks the part of each cube, from a position on, and tells where the last one ends. -/
def checkParts (P : Problem) (S : Scale) (T : Int) (whole : Hash) (content : ByteArray) (position : Nat)
    (done : List Part) : List (List Lit) → Checking (List Part × Nat)
  | [] => pure (done.reverse, position)
  | cube :: later => do
    let (part, position) ← lift (Header.readString.peek content position)
    let query := partQuery whole cube
    lift (require (cubeIn query = some cube) "past a limit: a cube has no digest")
    let finding ← checkSingle (P.under cube) S query part
    lift (require (P.question = .decide → finding.total = T)
      "false claim: a part's answer is not that of the whole")
    checkParts P S T whole content position (⟨cube, finding⟩ :: done) later

def readCubes (P : Problem) (plan : ByteArray) : Except String (List (List Lit)) := do
  let (step, cursor) ← Step.decode plan {}
  require (step.numbers.isEmpty ∧ cursor.offset = plan.size) "a split has no factors, and stands alone"
  P.readSplit step.lits

/-- A proof in parts, whose header ends at `start`. -/
def checkSplit (P : Problem) (S : Scale) (header : Header) (content : ByteArray) (start : Nat)
    (digest : Hash) : Checking Finding := do
  let T ← lift (header.total P S digest)
  let cubes ← lift (asIllegal (readCubes P header.plan))
  let (parts, stop) ← checkParts P S T digest content start [] (P.needed T cubes)
  let finding ← lift <|
    if P.question = .count then addCounts P T parts else .ok (joinVerdicts P S.weights T parts)
  let sealed : Checking Unit := (Verifier.read start >>= fun _ => readSeal).run digest
    (content.extract 0 start ++ content.extract stop content.size)
  sealed
  return finding

def find (P : Problem) (S : Scale) (content : ByteArray) : Checking Finding := do
  let (header, start) ← lift (Header.read.peek content 0)
  let query := P.encode
  lift (require (cubeIn query = none) "the problem's encoding is that of a part")
  if header.startsWith splitKind then withHash query (checkSplit P S header content start)
  else checkSingle P S query content

/-- Checks a proof's content. An error starts with its reason, as `check` names it. -/
def check (P : Problem) (content : ByteArray) : Asking (Except String Statement) :=
  let S := P.scale
  show Checking Statement from do
    lift (require P.Valid "the problem is not well formed")
    lift (require (0 < boundBits P.n S.bits) "past a limit: the problem is too large for a forgery bound")
    return (← find P S content).statement P S

end Sumcert
