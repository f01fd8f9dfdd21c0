import Sumcert.Protocol.Field

/-! A polynomial of degree two or less has at most two roots, unless it is zero. -/

namespace Sumcert

variable {m : Modulus} {P Q : Elem m → Prop}

/-- `P` holds for all elements but two. -/
def Mostly (P : Elem m → Prop) : Prop := ∃ u v, ∀ r, r ≠ u → r ≠ v → P r

theorem Mostly.mono (h : Mostly P) (weaker : ∀ r, P r → Q r) : Mostly Q :=
  have ⟨u, v, others⟩ := h
  ⟨u, v, fun r hu hv => weaker r (others r hu hv)⟩

theorem Mostly.of_all (h : ∀ r, P r) : Mostly P := ⟨0, 0, fun r _ _ => h r⟩

/-- Two tests of two statements cost no more luck than one: it is enough to follow a false one. -/
theorem Mostly.both {A B : Prop} (first : Mostly fun r => P r → A) (second : Mostly fun r => Q r → B) :
    Mostly fun r => P r → Q r → A ∧ B := by
  by_cases holds : A
  · exact second.mono fun _ h _ q => ⟨holds, h q⟩
  · exact first.mono fun _ h p _ => (holds (h p)).elim

def IsQuadratic (f : Elem m → Elem m) : Prop := ∃ a b c, ∀ r, f r = a + b * r + c * r * r

theorem isQuadratic_line (a b : Elem m) : IsQuadratic (line a b) := ⟨a, b - a, 0, by grind [line]⟩

theorem three_roots (prime : IsPrime m.p) {a b c u v w : Elem m}
    (hu : a + b * u + c * u * u = 0) (hv : a + b * v + c * v * v = 0)
    (hw : a + b * w + c * w * w = 0) (vu : v ≠ u) (wu : w ≠ u) (wv : w ≠ v) :
    a = 0 ∧ b = 0 ∧ c = 0 := by
  have cancel {x y z : Elem m} (differ : x ≠ y) (h : (x - y) * z = 0) : z = 0 :=
    (Elem.eq_zero_of_mul prime h).resolve_left (by clear hu hv hw h; grind)
  have first : b + c * (v + u) = 0 := cancel vu (by clear cancel hw; grind)
  have second : b + c * (w + u) = 0 := cancel wu (by clear cancel hv first; grind)
  have : c = 0 := cancel wv (by clear cancel hu hv hw; grind)
  clear cancel hv hw second
  grind

/-- Two such polynomials that agree at a random place are the same. -/
theorem IsQuadratic.agree (prime : IsPrime m.p) {f g : Elem m → Elem m} (hf : IsQuadratic f)
    (hg : IsQuadratic g) : Mostly fun r => f r = g r → ∀ t, f t = g t := by
  obtain ⟨a, b, c, hf⟩ := hf
  obtain ⟨a', b', c', hg⟩ := hg
  have same (r) : f r = g r ↔ (a - a') + (b - b') * r + (c - c') * r * r = 0 := by
    rw [hf, hg]
    clear hf hg
    grind
  refine Classical.byContradiction fun often => ?_
  simp only [Mostly, not_exists, Classical.not_forall, same] at often
  have ⟨u, _, _, hu, t, differ⟩ := often 0 0
  have ⟨v, vu, _, hv, _⟩ := often u u
  have ⟨w, wu, wv, hw, _⟩ := often u v
  have ⟨ha, hb, hc⟩ := three_roots prime hu hv hw vu wu wv
  simp [ha, hb, hc, Lean.Grind.Semiring.zero_mul, Lean.Grind.Semiring.add_zero] at differ

end Sumcert
