import Sumcert.Rules.Ending

/-! The portion of a state's value in which some counted variables have given values. -/

namespace Sumcert

variable {c : Context} {s : State}

@[inline] def Weights.share (W : Weights) (x : Nat) : Option Bool → Int
  | some value => W.of x value
  | none => W.of x false + W.of x true

/-- The portion of the value V in which the counted variables are as given. -/
noncomputable def State.portion (c : Context) (s : State) (values : Nat → Option Bool) : Int :=
  weightedSum (Position.weight { s.position c with fixed := values } c.weights) (s.position c).term
    c.problem.variables .allFalse

theorem weightedSum_split {w w0 w1 : Nat → Bool → Int} {f : Assignment → Int} {xs : List Nat} {x : Nat}
    (nodup : xs.Nodup) (mem : x ∈ xs) (others : ∀ y, y ≠ x → w0 y = w y ∧ w1 y = w y)
    (sum : ∀ v, w x v = w0 x v + w1 x v) (a : Assignment) :
    weightedSum w f xs a = weightedSum w0 f xs a + weightedSum w1 f xs a := by
  induction xs generalizing a with
  | nil => simp at mem
  | cons y rest ih =>
    have ⟨absent, nodup⟩ := List.nodup_cons.mp nodup
    by_cases same : y = x
    · have rest (u : Nat → Bool → Int) (h : ∀ y, y ≠ x → u y = w y) (b) :
          weightedSum u f rest b = weightedSum w f rest b := weightedSum_congr (by grind) fun _ _ => rfl
      simp only [weightedSum, rest w0 (others · · |>.1), rest w1 (others · · |>.2), same, sum]
      grind
    · simp only [weightedSum, ih nodup (by grind), others y same]
      grind

/-- Terms whose weight is 0 do not matter. -/
theorem weightedSum_support {w : Nat → Bool → Int} {f g : Assignment → Int} {xs : List Nat} {a : Assignment}
    (nodup : xs.Nodup) (same : ∀ b, SameOff (· ∈ xs) a b → (∀ x ∈ xs, w x (b x) ≠ 0) → f b = g b) :
    weightedSum w f xs a = weightedSum w g xs a := by
  induction xs generalizing a with
  | nil => exact same a (fun _ _ => rfl) nofun
  | cons x rest ih =>
    have ⟨absent, nodup⟩ := List.nodup_cons.mp nodup
    have half (v : Bool) : w x v * weightedSum w f rest (a.set x v)
        = w x v * weightedSum w g rest (a.set x v) := by
      by_cases zero : w x v = 0
      · simp [zero]
      · rw [ih nodup fun b off weighs => same b (by grind [SameOff]) (by have := off x absent; grind)]
    simp only [weightedSum, half]

theorem State.portion_congr {values values' : Nat → Option Bool}
    (same : ∀ x, s.ranks.get x = 0 → values x = values' x) :
    s.portion c values = s.portion c values' := by
  refine weightedSum_congr (fun x _ => ?_) fun _ _ => rfl
  by_cases zero : s.ranks.get x = 0
  · exact Position.weight_congr _ .rfl (same x zero) rfl
  · simp [Position.weight, position, zero]

theorem State.portion_split {values : Nat → Option Bool} {x : Nat} (usable : Usable c s.summed.get x)
    (zero : s.ranks.get x = 0) (undecided : values x = none) (v : Bool) :
    s.portion c values = s.portion c (fun y => if y = x then some v else values y)
      + s.portion c (fun y => if y = x then some !v else values y) := by
  refine weightedSum_split c.problem.variables_nodup (Problem.mem_variables.mpr usable.isVar)
    (fun y other => ?_) (fun u => ?_) _
  · constructor <;> exact Position.weight_congr _ .rfl (if_neg other) rfl
  cases u <;> cases v <;> simp [Position.weight, position, zero, usable.unsummed, undecided]

/-- A portion in which all terms are k. -/
theorem State.portion_const {values : Nat → Option Bool} {k : Int}
    (terms : ∀ b : Assignment,
      (∀ x v, Usable c s.summed.get x → s.ranks.get x = 0 → values x = some v → b x = v) →
      (s.position c).term b = k) :
    s.portion c values = product (c.problem.variables.map fun x =>
      if s.ranks.get x ≠ 0 ∨ s.summed.get x then 1 else c.weights.share x (values x)) * k := by
  rw [portion, weightedSum_support (g := fun _ => k) c.problem.variables_nodup, weightedSum_const]
  · congr 3
    funext x
    by_cases closed : s.ranks.get x ≠ 0 ∨ s.summed.get x
    · simp [Position.weight, position, closed, skipped]
    · rcases h : values x with _ | _ | _ <;> simp [Position.weight, position, closed, h, Weights.share]
  · refine fun b _ weighs => terms b fun x v usable zero value => ?_
    have := weighs x (Problem.mem_variables.mpr usable.isVar)
    simp [Position.weight, position, zero, usable.unsummed, value] at this
    grind

end Sumcert
