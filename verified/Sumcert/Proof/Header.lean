import Sumcert.Basic.Bytes
import Sumcert.Basic.Require
import Sumcert.Proof.Scale
import Sumcert.Protocol.Verifier

/-! The header of a proof, the total that it claims, and the seal. -/

namespace Sumcert

open Verifier

structure Header where
  version : Nat
  digest : ByteArray
  question : Question
  numerator : Int
  denominator : Nat
  plan : ByteArray

namespace Header

def readByte : Verifier Nat := return (← read 1)[0]!.toNat

def readUvarint : (room : Nat := 10) → (scale : Nat := 1) → (value : Nat := 0) → Verifier Nat
  | 0, _, _ => fail "damaged file: a number is too long"
  | room + 1, scale, value => do
    let byte ← readByte
    let value := value + byte % 128 * scale
    if 128 ≤ byte then readUvarint room (scale * 128) value
    else
      ensure ((byte ≠ 0 ∨ scale = 1) ∧ value < 2 ^ 64) "damaged file: a number is malformed"
      return value

def readString : Verifier ByteArray := do read (← readUvarint)

def readNatural : Verifier Nat := do
  let bytes ← readString
  ensure (bytes[0]? ≠ some 0) "damaged file: a number starts with a zero byte"
  return bigEndian bytes

def magic : ByteArray := "sumcert\n".toUTF8

def read : Verifier Header := do
  ensure ((← Verifier.read 8) = magic) "damaged file: this is no proof"
  let version ← readUvarint
  ensure (version ≠ 0) "damaged file: there is no format version 0"
  ensure (version ≤ 2) s!"newer format version: this program reads 1 and 2, and not {version}"
  let digest ← Verifier.read 32
  let question ← readByte
  ensure (question = 1 ∨ question = 2) "damaged file: the question is unknown"
  let sign ← readByte
  let numerator ← readNatural
  let denominator ← readNatural
  ensure (denominator ≠ 0 ∧ (sign = 0 ∨ (sign = 1 ∧ numerator ≠ 0))) "damaged file: the answer is malformed"
  ensure (question = 1 → sign = 0 ∧ numerator ≤ 1 ∧ denominator = 1)
    "damaged file: the answer is neither true nor false"
  let _embedded ← readString
  return {
    version, digest, denominator
    question := if question = 1 then .decide else .count
    numerator := if sign = 0 then numerator else -numerator
    plan := ← readString }

/-- Whether the plan starts with this kind of step, which only version 2 has. -/
def startsWith (h : Header) (kind : UInt8) : Bool := h.version = 2 ∧ h.plan[0]? = some kind

/-- Tests that the header is this problem's, and divides its answer by U. -/
def total (h : Header) (P : Problem) (S : Scale) (digest : Hash) : Except String Int := do
  require (h.digest = digest.val ∧ h.question = P.question)
    "another formula: the proof belongs to a different problem"
  let answer := mkRat h.numerator h.denominator
  let total := answer / S.unit
  require (answer.den = h.denominator ∧ total.den = 1 ∧ total.num.natAbs ≤ 1 <<< S.bits
      ∧ (P.question = .decide → total.num = 0 ∨ total.num = 1))
    "false claim: the answer is not one that the problem can have"
  return total.num

theorem total_ok {h : Header} {P : Problem} {S : Scale} {digest : Hash} {T : Int}
    (ok : h.total P S digest = .ok T) :
    T.natAbs ≤ 2 ^ S.bits ∧ (P.question = .decide → T = 0 ∨ T = 1) := by
  simp only [total, bind_ok, require_ok, pure_ok, exists_const] at ok
  obtain ⟨_, ⟨_, _, tests⟩, rfl⟩ := ok
  simpa only [Nat.one_shiftLeft] using tests

end Header

def readSeal : Verifier Unit := do
  let expected ← squeeze
  ensure ((← read 32) = expected.val) "damaged file: the seal is wrong"

end Sumcert
