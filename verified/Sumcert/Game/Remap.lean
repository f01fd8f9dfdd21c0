import Sumcert.Game.Fix

/-! Strategies that differ from a winning one in the value of one variable. -/

namespace Sumcert

variable {ρ : Nat → Nat} {goal goal' : Assignment → Prop} {start : Assignment} {x : Nat}
  {choose : Assignment → Bool}

/-- The winner may make its own move x by a rule that looks at nothing further inside. -/
theorem Wins.choosing (won : Wins ρ goal start) (mine : ¬ Universal (ρ x))
    (depends : DependsOn choose (ρ · ≤ ρ x)) (reaches : ∀ a, goal a → goal' (a.set x (choose a))) :
    Wins ρ goal' (start.set x (choose start)) := by
  by_cases existential : Existential (ρ x)
  · refine (won.adjust (fun a => a.set x (choose a)) (by grind) (fun a b y same => ?_)
      fun a _ => reaches a).of_start (by grind)
    by_cases h : y = x
    · simp [h, depends a b (h ▸ same)]
    · simp [h, same y]
  · refine Wins.of_fixed (won.mono fun a starts holds => ?_) (.inl mine)
    rw [← depends a start fun y outer => starts y (by omega)]
    exact reaches a holds

/-- The winner may answer as if the opponent's move x had been another, by such a rule. -/
theorem Wins.pretend (won : Wins ρ goal (start.set x (choose start))) (theirs : ¬ Existential (ρ x))
    (depends : DependsOn choose (ρ · ≤ ρ x)) (reaches : ∀ a : Assignment, goal (a.set x (choose a)) → goal' a) :
    Wins ρ goal' start := by
  obtain ⟨σ, ⟨keeps, causal⟩, wins⟩ := won
  have outer (π : Assignment) (v) (y) (le : ρ y ≤ ρ x) (other : y ≠ x) : σ (π.set x v) y = σ π y := by
    by_cases mine : Existential (ρ y)
    · exact causal _ _ y (by grind)
    · simp [keeps _ y mine, other]
  refine ⟨fun π => (σ (π.set x (choose (σ π)))).set x (π x), ⟨by grind, fun π π' y same => ?_⟩, fun π starts => ?_⟩
  · have choice (le : ρ x ≤ ρ y) : choose (σ π) = choose (σ π') :=
      depends _ _ fun z _ => causal π π' z (by grind)
    have := causal (π.set x (choose (σ π))) (π'.set x (choose (σ π'))) y (by grind)
    grind
  · refine reaches _ ?_
    rw [depends _ (σ π) (by grind), Assignment.set_set, Assignment.set_of_eq (by simp [keeps _ x theirs])]
    refine wins _ fun y zero => ?_
    by_cases h : y = x
    · simp [h, depends (σ π) start (by grind [StartsAs])]
    · simp [h, starts y zero]

end Sumcert
