import Sumcert.Protocol.Leaf

/-! The gates whose extensions the checker finds without the prover's word. -/

namespace Sumcert

variable {m : Modulus}

/-- Gives the extension of a gate that is known, and nothing for one that has messages. -/
structure Known (m : Modulus) where
  find : Gate → Point m → Option (Elem m)
  sound : ∀ {gate s value}, gate.Valid → find gate s = some value → value = gate.extension s

/-- What is known when the plan computes nothing. -/
def Known.leaves : Known m := ⟨fun gate s => gate.leafAt s, Gate.leafAt_sound⟩

/-- `leaf` of docs/format.md, for a gate with any sign. -/
def Known.leaf (K : Known m) (s : Point m) : Gate → Option (Elem m)
  | .not gate => (K.leaf s gate).map (1 - ·)
  | gate => K.find gate s

theorem Known.leaf_sound {K : Known m} {s : Point m} {gate : Gate} {value : Elem m}
    (valid : gate.Valid) (found : K.leaf s gate = some value) : value = gate.extension s := by
  fun_induction K.leaf s gate generalizing value with
  | case1 gate ih =>
    obtain ⟨_, inner, rfl⟩ := Option.map_eq_some_iff.mp found
    rw [Gate.Valid.extension_not (gate := gate) valid, ih valid inner]
  | case2 => exact K.sound valid found

end Sumcert
