import Sumcert.Hash.Primality

/-! The Baillie-PSW test against trial division and the known pseudoprimes of each of its halves. -/

namespace Sumcert.Test

open Primality

def byDivision (n : Nat) : Bool := 1 < n && (List.range' 2 (n.sqrt - 1)).all (n % · != 0)

def oddComposites (below : Nat) : List Nat :=
  (List.range' 3 (below / 2 - 1) 2).filter (!byDivision ·)

#guard (List.range 10000).all fun n => isProbablyPrime n == byDivision n

-- OEIS A001262 and A217719.
#guard (oddComposites 30000).filter passesStrong == [2047, 3277, 4033, 4681, 8321, 15841, 29341]
#guard ((oddComposites 32000).filter fun n => n.sqrt ^ 2 != n && passesLucas n)
  == [989, 3239, 5777, 10877, 27971, 29681, 30739, 31631]

-- Composites that only the Lucas test finds. Two of them are squares.
#guard [1093 ^ 2, 3511 ^ 2, 3215031751, 3825123056546413051, 318665857834031151167461,
    3317044064679887385961981, 2 ^ 128 + 1, 2 ^ 109 - 1].all
  fun n => passesStrong n && !isProbablyPrime n

#guard [2 ^ 61 - 1, 2 ^ 89 - 1, 2 ^ 107 - 1, 2 ^ 127 - 1, 2 ^ 255 - 19].all isProbablyPrime

-- The prime of the example in docs/format.md, and its first candidate.
#guard isProbablyPrime 124981401832142088887972042583597171547
#guard !isProbablyPrime 94614824174221863889128618973729705415

end Sumcert.Test
