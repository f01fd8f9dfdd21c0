import Sumcert.Basic.Require

/-! Lines, words and numbers. Like Dimacs.lean, this file is trusted. -/

namespace Sumcert.Text

/-- Space, tab, line feed, vertical tab, form feed and carriage return. -/
@[inline] def isSpace (byte : UInt8) : Bool := byte == 32 || (9 ≤ byte && byte ≤ 13)

/-- The words between two positions. Each byte is one character, whatever the code page. -/
def words (file : ByteArray) (i stop : Nat) (word := "") (earlier : List String := []) : List String :=
  if i < stop then
    if !isSpace file[i]! then words file (i + 1) stop (word.push (.ofUInt8 file[i]!)) earlier
    else words file (i + 1) stop "" (if word.isEmpty then earlier else word :: earlier)
  else (if word.isEmpty then earlier else word :: earlier).reverse

/-- Whether a line ends at this position, with LF, CRLF, CR or the end of the file. -/
@[inline] def endsLine (file : ByteArray) (i : Nat) : Bool :=
  i == file.size || file[i]! == 10 || (file[i]! == 13 && file[i + 1]? != some 10)

/-- Hands `read` the number and the words of each line. The current one began at `start`. -/
def foldLines {σ : Type} (read : σ → Nat → List String → Except String σ) (file : ByteArray) (state : σ)
    (number := 1) (start i := 0) : Except String σ := do
  if file.size < i then return state
  else if endsLine file i then
    let state ← (read state number (words file start i)).mapError (s!"{number}: {·}")
    foldLines read file state (number + 1) (i + 1) (i + 1)
  else if file[i]! == 0 then throw s!"{number}: a zero byte: this is compressed, binary or UTF-16"
  else foldLines read file state number start (i + 1)
termination_by file.size + 1 - i

/-- A word for a message: short, and without control characters. -/
def quote (word : String) : String :=
  (String.ofList ((word.toList.take 40).map fun c => if ' ' ≤ c ∧ c ≤ '~' then c else '?')).quote

/-- Decimal digits, of which there are 1 to 10,000. -/
def natural? (digits : List Char) : Option Nat :=
  if !digits.isEmpty && digits.length ≤ 10000 && digits.all Char.isDigit
  then some (digits.foldl (fun v digit => 10 * v + (digit.toNat - '0'.toNat)) 0)
  else none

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
