import Sumcert.Input.Dimacs
import Sumcert.Input.NormalForm
import Test.Hash

/-! The readers: what they make of a file, and what they refuse. `|` stands for a line's end. -/

namespace Sumcert.Test

def bytesOf (text : String) : ByteArray := (text.replace "|" "\n").toUTF8

def read (question : Question) (text : String) : Except String Problem :=
  (readDimacs question (bytesOf text)).map (·.1)

def reads {α : Type} [BEq α] (question : Question) (text : String) (part : Problem → α)
    (expected : α) : Bool :=
  (read question text).toOption.map part == some expected

def clausesOf (P : Problem) : List (List Int) := P.clauses.map (·.map Lit.toInt)

/-- The message starts with this line, and holds these words. -/
def refuses (text : String) (line : Nat) (cause : String) (question : Question := .count) : Bool :=
  match read question text with
  | .ok _ => false
  | .error message => message.startsWith s!"{line}: " && (message.splitOn cause).length > 1

/-! ## The example of docs/format.md -/

def sample : String := "p cnf 3 2|c p weight 1 0.75 0|c p weight -1 0.25 0|1 2 0|3 -2 0|"

#guard reads .count sample (fun P => hex (blake3 P.encode).val)
  "b272905ed6d8fa53f8297abc47a4175e11b873902fdd57668e264599c257c2ce"

/-! ## Clauses, ranks and weights -/

#guard reads .count "p cnf 3 4|3 -1 3 0 2|c between|+1 0|1 -1 0|0" clausesOf [[-1, 3], [1, 2], []]
#guard reads .count "\ufeffc é\rp cnf 2 1\r\n\t1\x0c2 0\r" clausesOf [[1, 2]]
#guard reads .count "p cnf 2 1|1 0|2 0" clausesOf [[1], [2]]
#guard ["p cnf 1 1|1 0", "p cnf 1 2|1 0"].map
  (fun text => (readDimacs .count (bytesOf text)).toOption.map (·.2.isSome)) == [some false, some true]
#guard reads .decide "p cnf 1 1|3 -3 0" Problem.n 3

def prefixed : String := "p cnf 6 0|a 0|e 1 0|e 2 2 0|a 3 0|e 0|a 4 0|e 5 0|"

#guard reads .decide prefixed Problem.ranks #[1, 1, 2, 2, 3, 1]
#guard reads .count prefixed Problem.ranks #[0, 0, 2, 2, 3, 0]
#guard reads .count (prefixed ++ "c p show 1 0|c ind 6") Problem.ranks #[0, 1, 2, 2, 3, 0]
#guard reads .decide "p cnf 2 0|a 2 0" Problem.ranks #[1, 2]
#guard reads .count "c P Show 0|p cnf 2 0" Problem.ranks #[1, 1]

#guard reads .count
  "p cnf 4 0|c p weight 3 .25|c p weight -1 -2/6 0|c p weight 1 2.5E+1|c p weight 2 1|c p weight -2 1."
  Problem.weights [(1, -1 / 3, 25), (3, 3 / 4, 1 / 4)]
#guard reads .count "p cnf 2 0|c p show 1 0|c p weight 2 7 0" Problem.weights []
#guard reads .decide "p cnf 1 0|c p weight 1 0.5 0|c MUST MULTIPLY BY 2" Problem.weights []

#guard ["", ".", "e1", "1e", "1/0", "1/-2", "1.5/2", "1/2/3", "1.2.3", "0x10", "1_0", "--1",
    "1e10001", "nan"].all fun word => Text.rational? word.toList == none

/-! ## Refusals -/

#guard refuses "" 1 "header"
#guard refuses "c|1 0|p cnf 1 1" 2 "header"
#guard refuses "p cnf 1 0|p cnf 1 0" 2 "second header"
#guard ["p wcnf 1 0", "p pcnf 1 0", "p cnf 1", "p cnf 1 0 1", "p cnf -1 0"].all (refuses · 1 "header")
#guard refuses "p cnf 99999999999999999999 0" 1 "limit"
#guard refuses "p cnf 1 1|99999999999999999999 0" 2 "limit" .decide
#guard refuses "p cnf 1 1\r\n\r\x00" 3 "zero byte"
#guard refuses "p cnf 1 1|2 0" 2 "above"
#guard refuses "p cnf 1 1|1" 1 "lacks its 0"
#guard refuses "p cnf 1 1|1 0|0" 1 "mark of the end"
#guard ["x1 2 0", "w 1 0.5", "vp 1 0", "d 1 0", "r 0.5 1 0", "%", "1 -0", "1 0 c comment"].all
  fun line => refuses s!"p cnf 2 1|{line}" 2 "not a literal"

#guard refuses "p cnf 2 1|1 0|e 2 0" 3 "quantifier line" .decide
#guard refuses "p cnf 2 1|1|e 2 0|0" 3 "quantifier line" .decide
#guard refuses "p cnf 2 0|e 1|2 0" 2 "end in 0" .decide
#guard refuses "p cnf 2 1|e 1 0 2 0" 2 "not a literal" .decide
#guard refuses "p cnf 2 0|a -1 0" 2 "negative" .decide
#guard refuses "p cnf 2 0|e 1 0|a 1 0" 3 "twice" .decide

#guard refuses "c t pmc|p cnf 1 0" 1 "without a show line"
#guard refuses "c t mc|c t wmc" 2 "second"
#guard refuses "c t amc" 1 "unknown"
#guard refuses "p cnf 1 0|c p show 2 0" 2 "above"
#guard refuses "p cnf 1 0|a 1 0|c p show 1 0" 3 "inner block"
#guard refuses "c t mc|p cnf 1 0|c p weight 1 0.5 0" 3 "not weighted"
#guard refuses "p cnf 1 0|c p weight 2 0.5 0" 2 "above"
#guard refuses "p cnf 1 0|c p weight 1 0.5 0|c p weight 1 0.6 0" 3 "another weight" .decide
#guard refuses "p cnf 1 0|c p weight 1 2 0" 2 "outside"
#guard ["0.5 + 0.25i 0", "0.5 0.5"].all fun complex => refuses s!"c p weight 1 {complex}" 1 "one real number"
#guard ["c p weights 1 2", "c t wmc 1"].all (refuses · 1 "malformed" .decide)

#guard ["c MUST MULTIPLY BY 2", "c MUST SHIFT BY 1", "c o must multiply by 2", "c weights 1 2", "c max 1 0",
    "c p optshow 1 0", "c p exist 1 0", "c p distribution 1", "c p semirings max", "cr 1",
    "c\u00a0p show 1 0", "c p\u2009show 1 0"].all
  fun line => refuses s!"p cnf 1 0|{line}" 2 "may change the count"

/-! ## Normal forms -/

/-- It has each kind of node, and numbers of several bytes. -/
def circuit : Problem where
  question := .count
  ranks := #[0, 1, 200]
  weights := [(1, -(2 ^ 100 + 1) / 3, 0)]
  clauses := [[.ofInt 1, .ofInt (-2)], []]
  parities := [⟨true, [1, 3]⟩]
  nodes := #[.and [], .xor [.ofInt 1, .ofInt (-4)], .all [2] (.ofInt 5), .restrict [.ofInt (-1)] (.ofInt 6)]
  roots := [.ofInt (-7)]

def decodes (file : ByteArray) : Bool := (readNormalForm file).toBool

#guard (readNormalForm circuit.encode).toOption.map Problem.weights == some circuit.weights
#guard (List.range circuit.encode.size).all fun length => !decodes (circuit.encode.extract 0 length)
#guard !decodes (circuit.encode.push 0)
#guard !decodes (circuit.encode.set! Encode.tag.size 2)
#guard !decodes (Encode.tag |> Encode.byte 1 |> Encode.uvarint (2 ^ 63))
#guard !decodes { circuit with roots := [.ofInt 8] }.encode
#guard !decodes { circuit with weights := [(2 ^ 60, 1, 2)] }.encode

end Sumcert.Test
