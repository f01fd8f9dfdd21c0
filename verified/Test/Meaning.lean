import Test.Reader

/-! The definitions of Meaning.lean, run on formulas whose answers are known. -/

namespace Sumcert.Test

def answers (question : Question) (text : String) (expected : Rat) : Bool :=
  reads question text Problem.answer expected

-- The example of docs/format.md.
#guard answers .count sample (5 / 2)
#guard reads .count sample (fun P => P.counted.map P.marginal) [9 / 4, 1, 7 / 4]

#guard answers .count "p cnf 3 0" 8
#guard answers .count "p cnf 3 1|0" 0
#guard answers .count "p cnf 3 2|1 2 0|-2 3 0" 4
#guard answers .count "p cnf 3 2|c p show 1 2 0|1 2 0|-2 3 0" 3
#guard answers .count "p cnf 1 0|c p weight 1 -1|c p weight -1 1" 0

/-- 1 equals 2, under some prefix. -/
def equal (quantifiers : String) : String := s!"p cnf 2 2|{quantifiers}|1 -2 0|-1 2 0"

#guard answers .decide (equal "a 1 0|e 2 0") 1
#guard answers .decide (equal "a 2 0|e 1 0") 1
#guard answers .decide (equal "e 2 0|a 1 0") 0
#guard answers .decide (equal "a 1 0") 0
#guard answers .count "p cnf 3 2|a 2 0|e 3 0|1 2 3 0|-3 0" 1

#guard reads .decide "p cnf 2 1|e 1 0|a 2 0|1 2 0"
  (fun P => [1, -1].map (P.isTrueWith [.ofInt ·])) [true, false]

/-- The models over three variables in which the last node is true. -/
def models (nodes : Array Node) (parities : List Parity := []) : Rat :=
  Problem.answer
    { question := .count, ranks := #[0, 0, 0], weights := [], clauses := [], parities, nodes
      roots := [.of (3 + nodes.size) true] }

def lits (numbers : List Int) : List Lit := numbers.map .ofInt

#guard models #[.and []] == 8
#guard models #[.and (lits [1, -2])] == 2
#guard models #[.xor (lits [1, 2, 3]), .and (lits [4, 1, 2, 3])] == 1
#guard models #[.and (lits [1, 2])] [⟨true, [1, 2]⟩] == 0
#guard models #[.and (lits [1, 2])] [⟨false, [1, 2]⟩] == 2
-- For all values of 1, not both 1 and 2: so 2 is false.
#guard models #[.and (lits [1, 2]), .all [1] (.ofInt (-4))] == 4
-- Variable 1 is bound inside the restriction, and free outside it.
#guard models #[.and (lits [1, 2]), .restrict (lits [1]) (.ofInt 4), .and (lits [5, -1])] == 2

end Sumcert.Test
