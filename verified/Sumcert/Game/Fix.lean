import Sumcert.Game.Strategy

/-! What giving a variable a value does to a game. -/

namespace Sumcert

variable {ρ : Nat → Nat} {goal : Assignment → Prop} {start : Assignment} {x : Nat} {v : Bool}

theorem Wins.fixed_start (won : Wins ρ (fun a => goal (a.set x v)) start) {start' : Assignment}
    (same : ∀ y, y ≠ x → start y = start' y) : Wins ρ (fun a => goal (a.set x v)) start' :=
  won.transfer (S := (· ≠ x)) (fun a b same => congrArg goal (funext (by grind))) (fun _ _ => rfl)
    fun y other _ => same y other

/-- The starting value of a quantified variable has no effect. -/
theorem wins_start_set (quantified : ρ x ≠ 0) : Wins ρ goal (start.set x v) ↔ Wins ρ goal start :=
  ⟨(·.of_start (by grind)), (·.of_start (by grind))⟩

/-- Taking a choice from the existential player does not help that player. -/
theorem Wins.of_fixed (won : Wins ρ (fun a => goal (a.set x v)) start)
    (harmless : ¬ Universal (ρ x) ∨ ∀ a : Assignment, goal (a.set x v) → goal a) :
    Wins ρ goal (start.set x v) := by
  have won := won.fixed_start (start' := start.set x v) (by grind)
  rcases harmless with other | pure
  · by_cases mine : Existential (ρ x)
    · exact won.adjust (·.set x v) (by grind) (by grind) fun _ _ => id
    · exact won.mono fun a starts holds => by
        rwa [Assignment.set_of_eq (by simpa using starts x (by omega))] at holds
  · exact won.mono fun a _ => pure a

/-- Taking a choice from the universal player does not help that player. -/
theorem Wins.fixed (won : Wins ρ goal (start.set x v))
    (harmless : ¬ Existential (ρ x) ∨ ∀ a : Assignment, goal a → goal (a.set x v)) :
    Wins ρ (fun a => goal (a.set x v)) start := by
  rcases harmless with other | pure
  · obtain ⟨σ, ⟨keeps, causal⟩, wins⟩ := won
    refine ⟨fun π => (σ (π.set x v)).set x (π x), ⟨by grind, fun π π' y same => ?_⟩, fun π starts => ?_⟩
    · have := causal (π.set x v) (π'.set x v) y (by grind)
      grind
    · show goal _
      rw [Assignment.set_set, Assignment.set_of_eq (by simp [keeps _ x other])]
      exact wins _ (by grind [StartsAs])
  · exact (won.mono fun a _ => pure a).fixed_start (by grind)

end Sumcert
