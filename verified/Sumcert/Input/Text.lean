import Sumcert.Basic.Require

/-! Lines, words and numbers. Like Dimacs.lean, this file is trusted. -/

namespace Sumcert.Text

/-- Space, tab, line feed, vertical tab, form feed and carriage return. -/
@[inline] def isSpace (byte : UInt8) : Bool := byte == 32 || (9 ≤ byte && byte ≤ 13)

/-- The words between two positions. Each byte is one character, whatever the code page. -/
def words (file : ByteArray) (start stop : Nat) : List String := Id.run do
  let mut words := #[]
  let mut word := ""
  for i in [start:stop] do
    if !isSpace file[i]! then
      word := word.push (.ofUInt8 file[i]!)
    else if !word.isEmpty then
      words := words.push word
      word := ""
  return (if word.isEmpty then words else words.push word).toList

/-- Hands `read` the number and the words of each line. LF, CRLF and CR each end one. -/
@[inline] def foldLines {σ : Type} (file : ByteArray) (state : σ)
    (read : σ → Nat → List String → Except String σ) : Except String σ := do
  let mut state := state
  let mut number := 1
  let mut start := 0
  for i in [:file.size + 1] do
    if i == file.size || file[i]! == 10 || (file[i]! == 13 && file[i + 1]? != some 10) then
      state ← (read state number (words file start i)).mapError (s!"{number}: {·}")
      number := number + 1
      start := i + 1
    else
      require (file[i]! != 0) s!"{number}: a zero byte: this is compressed, binary or UTF-16"
  return state

/-- A word for a message: short, and without control characters. -/
def quote (word : String) : String :=
  (String.ofList ((word.toList.take 40).map fun c => if ' ' ≤ c ∧ c ≤ '~' then c else '?')).quote

/-- Decimal digits, of which there are 1 to 10,000. -/
def natural? (digits : List Char) : Option Nat := do
  guard (!digits.isEmpty && digits.length ≤ 10000 && digits.all Char.isDigit)
  return digits.foldl (fun v digit => 10 * v + (digit.toNat - '0'.toNat)) 0

/-- Splits an optional sign off. -/
@[inline] def sign : List Char → Int × List Char
  | '-' :: rest => (-1, rest)
  | '+' :: rest => (1, rest)
  | unsigned => (1, unsigned)

def integer? (word : List Char) : Option Int :=
  let (sign, digits) := sign word
  return sign * (← natural? digits)

/-- Digits with at most one point. -/
def decimal? (word : List Char) : Option Rat :=
  match word.splitOn '.' with
  | [whole] => return (← natural? whole)
  | [whole, places] => return mkRat (← natural? (whole ++ places)) (10 ^ places.length)
  | _ => none

/-- A number such as 3, -.25, 2.5e-3 or 2/7. -/
def rational? (word : List Char) : Option Rat := do
  let (sign, unsigned) := sign word
  match unsigned.splitOn '/', unsigned.splitOnP (·.toLower == 'e') with
  | [_], [mantissa] => return sign * (← decimal? mantissa)
  | [_], [mantissa, exponent] =>
    let exponent ← integer? exponent
    guard (exponent.natAbs ≤ 10000)
    return sign * (← decimal? mantissa) * 10 ^ exponent
  | [numerator, denominator], _ =>
    let denominator ← natural? denominator
    guard (denominator ≠ 0)
    return mkRat (sign * (← natural? numerator)) denominator
  | _, _ => none

end Sumcert.Text
