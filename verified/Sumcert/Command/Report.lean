import Sumcert.Basic.Assignment

/-! The lines that say what has been verified. -/

namespace Sumcert

/-- The digits of n. `toString` would take quadratic time, so a long number is cut near its middle. -/
def decimal (n : Nat) : String :=
  let places := n.log2 / 7
  let unit := 10 ^ places
  if _long : 64 ≤ n.log2 ∧ 1 < unit ∧ unit ≤ n then
    let low := decimal (n % unit)
    (decimal (n / unit)).pushn '0' (places - low.utf8ByteSize) ++ low
  else toString n
decreasing_by
  · exact Nat.lt_of_lt_of_le (Nat.mod_lt n (Nat.zero_lt_of_lt _long.2.1)) _long.2.2
  · exact Nat.div_lt_self (by omega) _long.2.1

/-- An integer, or a fraction in lowest terms. -/
def fraction (v : Rat) : String :=
  (if v.num < 0 then "-" else "") ++ decimal v.num.natAbs ++ if v.den = 1 then "" else "/" ++ decimal v.den

def Statement.lines (statement : Statement) (question : Question) (bits : Nat) : List String :=
  (match question with
    | .decide => ["c question decide", s!"c answer {decide (statement.answer = 1)}"]
    | .count => ["c question count", s!"c answer {fraction statement.answer}"])
  ++ statement.hasModel.toList.map (s!"c satisfiable {·}")
  ++ (statement.witness.getD []).map (s!"V {·} 0")
  ++ (statement.marginals.getD []).map (fun (x, value) => s!"c marginal {x} {fraction value}")
  ++ [s!"c forgery bound 2^-{bits} for each hash that a forger tries", "s VERIFIED"]

end Sumcert
