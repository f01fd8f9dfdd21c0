import Sumcert.Meaning

/-! Bytes as little-endian integers, and how many hashes have a given remainder. -/

namespace Sumcert

/-- The integer in `count` bytes from `start`. -/
def digits (bytes : ByteArray) (start : Nat) : Nat → Nat
  | 0 => 0
  | count + 1 => bytes[start]!.toNat + 256 * digits bytes (start + 1) count

/-- The same, seven bytes at a time, which fit a machine word. -/
def littleEndian (bytes : ByteArray) (start : Nat) : Nat → Nat
  | count + 8 => digits bytes start 7 + littleEndian bytes (start + 7) (count + 1) <<< 56
  | count => digits bytes start count

variable {bytes other : ByteArray} {start count : Nat}

theorem littleEndian_eq : littleEndian bytes start count = digits bytes start count := by
  fun_induction littleEndian bytes start count with
  | case1 start count ih =>
    simp only [ih, digits, Nat.shiftLeft_eq, Nat.add_assoc, Nat.reduceAdd]
    omega
  | case2 => rfl

theorem digits_lt : digits bytes start count < 256 ^ count := by
  induction count generalizing start with
  | zero => simp [digits]
  | succ count ih =>
    have := @ih (start + 1)
    have := bytes[start]!.toNat_lt
    rw [digits]
    omega

theorem eq_of_digits_eq (same : digits bytes start count = digits other start count) {i : Nat}
    (inside : start ≤ i ∧ i < start + count) : bytes[i]! = other[i]! := by
  induction count generalizing start with
  | zero => omega
  | succ count ih =>
    have := bytes[start]!.toNat_lt
    have := other[start]!.toNat_lt
    simp only [digits] at same
    by_cases first : i = start
    · exact first ▸ UInt8.toNat_inj.mp (by omega)
    · exact ih (start := start + 1) (by omega) (by omega)

def Hash.toNat (hash : Hash) : Nat := littleEndian hash.val 0 32

theorem Hash.toNat_lt (hash : Hash) : Hash.toNat hash < 2 ^ 256 := by
  rw [Hash.toNat, littleEndian_eq]
  exact digits_lt

theorem Hash.toNat_injective {a b : Hash} (same : Hash.toNat a = Hash.toNat b) : a = b := by
  simp only [Hash.toNat, littleEndian_eq] at same
  refine Subtype.ext (ByteArray.ext_getElem (by rw [a.property, b.property]) fun i ha hb => ?_)
  have := eq_of_digits_eq same (i := i) (by have := a.property; omega)
  rwa [getElem!_pos a.val i ha, getElem!_pos b.val i hb] at this

theorem hashes_with_values (values : List Nat) :
    ∃ hashes : List Hash, hashes.length ≤ values.length ∧
      ∀ hash, Hash.toNat hash ∈ values → hash ∈ hashes := by
  induction values with
  | nil => exact ⟨[], by simp⟩
  | cons value rest ih =>
    have ⟨hashes, few, all⟩ := ih
    by_cases h : ∃ hash, Hash.toNat hash = value
    · have ⟨hash, _⟩ := h
      exact ⟨hash :: hashes, by simpa, by grind [Hash.toNat_injective]⟩
    · exact ⟨hashes, by grind, by grind⟩

/-- Each remainder is that of at most one hash in 2^126. -/
theorem hashes_with_remainders {q : Nat} (large : 2 ^ 126 ≤ q) (remainders : List Nat) :
    ∃ hashes : List Hash, hashes.length ≤ 2 ^ 130 * remainders.length ∧
      ∀ hash, Hash.toNat hash % q ∈ remainders → hash ∈ hashes := by
  have quotient (hash : Hash) : Hash.toNat hash / q < 2 ^ 130 :=
    Nat.div_lt_of_lt_mul (by have := Hash.toNat_lt hash; omega)
  generalize 2 ^ 130 = bound at quotient
  have ⟨hashes, few, all⟩ :=
    hashes_with_values ((List.range bound).flatMap fun i => remainders.map (q * i + ·))
  refine ⟨hashes, by simpa [List.map_const'] using few, fun hash mem => all hash ?_⟩
  simp only [List.mem_flatMap, List.mem_range, List.mem_map]
  exact ⟨_, quotient hash, _, mem, Nat.div_add_mod ..⟩

end Sumcert
