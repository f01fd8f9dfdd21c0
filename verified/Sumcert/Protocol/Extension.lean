import Sumcert.Plan.Gate
import Sumcert.Protocol.Multilinear

/-! The extension of a gate, and how it follows from those of its operands. -/

namespace Sumcert

variable {m : Modulus} {F G : Point m → Elem m} {f g : Assignment → Elem m}

/-- The multilinear extension of the gate's function modulo p. -/
noncomputable def Gate.extension (gate : Gate) : Point m → Elem m :=
  interpolate (fun a => residue (gate.value a)) gate.vars.toList

namespace Gate.Valid

variable {gate : Gate}

theorem «extends» (valid : gate.Valid) :
    Extends (m := m) gate.extension fun a => residue (gate.value a) :=
  interpolate_extends fun a b same => congrArg residue (valid.dependsOn a b same)

theorem ignores (valid : gate.Valid) {x : Nat} (absent : x ∉ gate.vars) :
    Ignores (m := m) x gate.extension :=
  valid.extends.ignores fun a v => congrArg residue (valid.dependsOn.set absent a v)

theorem extension_congr (valid : gate.Valid) {s t : Point m}
    (same : ∀ x ∈ gate.vars, s.get x = t.get x) : gate.extension s = gate.extension t :=
  eq_of_ignores (fun _ => valid.ignores) same

/-- Whatever extends the gate's function is its extension. -/
theorem extension_eq (valid : gate.Valid) (h : Extends F f)
    (same : ∀ a, f a = residue (gate.value a)) (s : Point m) : gate.extension s = F s :=
  valid.extends.unique (h.congr same) s

theorem extension_not (valid : gate.Valid) (s : Point m) :
    gate.not.extension s = 1 - gate.extension s :=
  extension_eq (gate := gate.not) valid valid.extends.not (fun _ => (residue_sub 1 _).symm) s

end Gate.Valid

/-! ## Restrictions and sums -/

def Point.put (s : Point m) : List Lit → Point m
  | [] => s
  | l :: rest => (s.put rest).set l.var (.ofBool l.sign)

theorem Extends.put (h : Extends F f) (lits : List Lit) :
    Extends (fun s => F (s.put lits)) fun a => f (a.put lits) := by
  induction lits generalizing F f with
  | nil => exact h
  | cons l rest ih => exact ih (h.set l.var l.sign)

theorem Extends.weigh (h : Extends F f) (x : Nat) (w0 w1 : Elem m) :
    Extends (fun s => w0 * F (s.set x 0) + w1 * F (s.set x 1))
      fun a => w0 * f (a.set x false) + w1 * f (a.set x true) :=
  (h.set x false).linear (h.set x true) w0 w1

/-- A weighted sum along x is a multiple of one value on that line. -/
theorem Affine.weigh {x : Nat} (h : Affine x F) {w0 w1 inverse : Elem m}
    (inverts : (w0 + w1) * inverse = 1) (s : Point m) :
    w0 * F (s.set x 0) + w1 * F (s.set x 1) = (w0 + w1) * F (s.set x (w1 * inverse)) := by
  rw [h s (w1 * inverse)]
  grind [line]

theorem residue_weightedSum (w : Nat → Bool → Int) (f : Assignment → Int) (xs : List Nat)
    (a : Assignment) : (residue (weightedSum w f xs a) : Elem m) =
      weightedSum (fun x v => residue (w x v)) (fun b => residue (f b)) xs a := by
  induction xs generalizing a <;> simp only [weightedSum, residue_add, residue_mul, *]

/-! ## Products and exclusive ors -/

/-- An operation that is a line in each operand. -/
def Bilinear (op : Elem m → Elem m → Elem m) : Prop :=
  ∃ c d, ∀ a b, op a b = c * (a + b) + d * a * b

def Elem.xor (a b : Elem m) : Elem m := a + b - 2 * a * b

theorem residue_xor (y z : Int) :
    (residue (y + z - 2 * y * z) : Elem m) = .xor (residue y) (residue z) := by
  simp only [Elem.xor, residue_sub, residue_add, residue_mul, residue_two]

theorem bilinear_mul : Bilinear (m := m) (· * ·) := ⟨0, 1, by grind⟩

theorem bilinear_xor : Bilinear (m := m) .xor := ⟨1, -2, by grind [Elem.xor]⟩

variable {op : Elem m → Elem m → Elem m} {x : Nat}

theorem Bilinear.quadratic (bilinear : Bilinear op) (hF : Affine x F) (hG : Affine x G) :
    Quadratic x fun s => op (F s) (G s) := by
  intro s
  have ⟨c, d, same⟩ := bilinear
  have ⟨a, a', left⟩ : ∃ a a', ∀ r, F (s.set x r) = a + r * a' := ⟨_, _, hF s⟩
  have ⟨b, b', right⟩ : ∃ b b', ∀ r, G (s.set x r) = b + r * b' := ⟨_, _, hG s⟩
  refine ⟨op a b, c * (a' + b') + d * (a * b' + a' * b), d * a' * b', fun r => ?_⟩
  simp only [same, left, right]
  clear same left right
  grind

theorem Bilinear.affine (bilinear : Bilinear op) (hF : Affine x F) (hG : Affine x G)
    (unshared : Ignores x F ∨ Ignores x G) : Affine x fun s => op (F s) (G s) := by
  intro s r
  have ⟨c, d, same⟩ := bilinear
  rcases unshared with h | h
  · simp only [same, h s, hG s r, line]
    clear same
    grind
  · simp only [same, h s, hF s r, line]
    clear same
    grind

/-- Linearizing in the shared variables turns the operation on extensions into an extension. -/
theorem Bilinear.extends (bilinear : Bilinear op) (hF : Extends F f) (hG : Extends G g)
    {shared : List Nat} (others : ∀ x, x ∉ shared → Ignores x F ∨ Ignores x G) :
    Extends (linearize (fun s => op (F s) (G s)) shared) fun a => op (f a) (g a) :=
  AtCorners.extends (fun s a corner => by simp only [hF.corners s a corner, hG.corners s a corner])
    fun x absent => bilinear.affine (hF.affine x) (hG.affine x) (others x absent)

end Sumcert
