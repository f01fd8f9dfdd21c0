import Sumcert.Basic.Assignment

/-!
# Winning strategies

The rules of a plan are argued with strategies, which need no list of the variables in their
sequence. A strategy completes the opponent's moves to a whole play.
-/

namespace Sumcert

/-- `σ` chooses the variables whose rank is `mine`, and looks at no variable further inside. -/
structure IsStrategy (rank : Nat → Nat) (mine : Nat → Prop) (σ : Assignment → Assignment) : Prop where
  keeps : ∀ π x, ¬ mine (rank x) → σ π x = π x
  causal : ∀ π π' x, (∀ y, rank y ≤ rank x → ¬ mine (rank y) → π y = π' y) → σ π x = σ π' x

/-- The play gives the variables of rank 0 the values that they have in `start`. -/
def StartsAs (rank : Nat → Nat) (start π : Assignment) : Prop := ∀ x, rank x = 0 → π x = start x

/-- The existential player can make `goal` true, once the variables of rank 0 are as in `start`. -/
def Wins (rank : Nat → Nat) (goal : Assignment → Prop) (start : Assignment) : Prop :=
  ∃ σ, IsStrategy rank Existential σ ∧ ∀ π, StartsAs rank start π → goal (σ π)

/-- The universal player can make `goal` false. -/
def Spoils (rank : Nat → Nat) (goal : Assignment → Prop) (start : Assignment) : Prop :=
  ∃ σ, IsStrategy rank Universal σ ∧ ∀ π, StartsAs rank start π → ¬ goal (σ π)

variable {rank rank' : Nat → Nat} {goal goal' : Assignment → Prop} {start start' : Assignment}

theorem IsStrategy.startsAs {σ : Assignment → Assignment} (h : IsStrategy rank Existential σ)
    {π : Assignment} (starts : StartsAs rank start π) : StartsAs rank start (σ π) :=
  fun x zero => (h.keeps π x (by omega)).trans (starts x zero)

theorem Wins.mono (h : Wins rank goal start)
    (weaker : ∀ a, StartsAs rank start a → goal a → goal' a) : Wins rank goal' start :=
  have ⟨σ, strategy, wins⟩ := h
  ⟨σ, strategy, fun π starts => weaker _ (strategy.startsAs starts) (wins π starts)⟩

theorem Wins.of_always (h : ∀ a, StartsAs rank start a → goal a) : Wins rank goal start :=
  ⟨fun π x => if Existential (rank x) then false else π x, ⟨by grind, by grind⟩,
    fun π starts => h _ (by grind [StartsAs])⟩

theorem Wins.play (h : Wins rank goal start) : ∃ a, StartsAs rank start a ∧ goal a :=
  have ⟨_, strategy, wins⟩ := h
  ⟨_, strategy.startsAs fun _ _ => rfl, wins start fun _ _ => rfl⟩

/-- The ranks and the starting values matter only for the variables that the goal depends on. -/
theorem Wins.transfer {S : Nat → Prop} (h : Wins rank goal start) (depends : DependsOn goal S)
    (ranks : ∀ x, S x → rank x = rank' x) (starts : ∀ x, S x → rank x = 0 → start x = start' x) :
    Wins rank' goal start' := by
  classical
  obtain ⟨σ, ⟨keeps, causal⟩, wins⟩ := h
  let seen (π : Assignment) : Assignment := fun y => if S y then π y else start y
  refine ⟨fun π x => if Existential (rank' x) then decide (S x) && σ (seen π) x else π x,
    ⟨by grind, fun π π' x same => ?_⟩, fun π begins => ?_⟩
  · by_cases hx : S x
    · rw [causal (seen π) (seen π') x (by grind)]
      grind
    · grind
  · refine (depends _ _ ?_).mp (wins (seen π) (by grind [StartsAs]))
    grind

theorem Wins.of_start (h : Wins rank goal start) (same : ∀ x, rank x = 0 → start x = start' x) :
    Wins rank goal start' :=
  have ⟨σ, strategy, wins⟩ := h
  ⟨σ, strategy, fun π starts => wins π (by grind [StartsAs])⟩

/-- The winner may change its own moves by any rule that looks at nothing further inside. -/
theorem Wins.adjust (h : Wins rank goal start) (change : Assignment → Assignment)
    (keeps : ∀ a x, ¬ Existential (rank x) → change a x = a x)
    (causal : ∀ a b x, (∀ y, rank y ≤ rank x → a y = b y) → change a x = change b x)
    (reaches : ∀ a, StartsAs rank start a → goal a → goal' (change a)) : Wins rank goal' start := by
  obtain ⟨σ, strategy, wins⟩ := h
  refine ⟨fun π => change (σ π), ⟨fun π x hx => ?_, fun π π' x same => ?_⟩,
    fun π starts => reaches _ (strategy.startsAs starts) (wins π starts)⟩
  · rw [keeps _ x hx, strategy.keeps π x hx]
  · exact causal _ _ x fun y hy => strategy.causal π π' y (by grind)

end Sumcert
