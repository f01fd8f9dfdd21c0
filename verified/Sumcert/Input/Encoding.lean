import Sumcert.Basic.Assignment

/-! The bytes of a problem, whose hash is its digest. Each function appends to `out`. -/

namespace Sumcert.Encode

def uvarint (v : Nat) (out : ByteArray) : ByteArray :=
  if v < 128 then out.push v.toUInt8 else uvarint (v / 128) (out.push (v % 128 + 128).toUInt8)

def varint (v : Int) : ByteArray → ByteArray :=
  uvarint (if 0 ≤ v then 2 * v.natAbs else 2 * v.natAbs - 1)

/-- The lowest `length` bytes of v, big-endian. Halving keeps long numbers quick. -/
def bigEndian (length v : Nat) (out : ByteArray) : ByteArray :=
  if length = 0 then out
  else if length = 1 then out.push v.toUInt8
  else
    let low := length / 2
    out |> bigEndian (length - low) (v >>> (8 * low)) |> bigEndian low (v % (1 <<< (8 * low)))

def natural (v : Nat) (out : ByteArray) : ByteArray :=
  let length := if v = 0 then 0 else v.log2 / 8 + 1
  out |> uvarint length |> bigEndian length v

def byte (v : UInt8) (out : ByteArray) : ByteArray := out.push v

def flag (on : Bool) : ByteArray → ByteArray := byte (if on then 1 else 0)

def rational (v : Rat) (out : ByteArray) : ByteArray :=
  out |> flag (v.num < 0) |> natural v.num.natAbs |> natural v.den

@[specialize] def many {α : Type} (one : α → ByteArray → ByteArray) (all : List α) (out : ByteArray) :
    ByteArray :=
  all.foldl (fun out a => one a out) (uvarint all.length out)

def literals : List Lit → ByteArray → ByteArray := many (varint ·.toInt)

def numbers : List Nat → ByteArray → ByteArray := many fun (x : Nat) => varint x

def node (node : Node) (out : ByteArray) : ByteArray :=
  match node with
  | .and operands => out |> byte 1 |> literals [] |> literals operands
  | .xor operands => out |> byte 2 |> literals [] |> literals operands
  | .all bound operand => out |> byte 3 |> numbers bound |> literals [operand]
  | .restrict bound operand => out |> byte 4 |> literals bound |> literals [operand]

def tag : ByteArray := "sumcert problem 1\n".toUTF8

end Encode

open Encode in
def Problem.encode (P : Problem) : ByteArray :=
  tag
    |> flag (P.question = .count)
    |> many uvarint P.ranks.toList
    |> many (fun (x, ifFalse, ifTrue) out => out |> uvarint x |> rational ifFalse |> rational ifTrue)
      P.weights
    |> many literals P.clauses
    |> many (fun parity out => out |> flag parity.odd |> numbers parity.vars) P.parities
    |> many node P.nodes.toList
    |> literals P.roots

end Sumcert
