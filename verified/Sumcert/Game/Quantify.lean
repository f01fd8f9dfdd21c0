import Sumcert.Game.Strategy

/-! Quantifiers mean winning strategies, and exactly one player has one. -/

namespace Sumcert

variable {rank : Nat → Nat} {goal : Assignment → Prop} {start : Assignment}

/-- The ranks of the player who wants the formula to have this value. -/
def Wants (value : Bool) (rank : Nat) : Prop := if value then Existential rank else Universal rank

instance (value : Bool) (rank : Nat) : Decidable (Wants value rank) := by
  unfold Wants
  infer_instance

@[simp] theorem wants_true : Wants true = Existential := rfl

@[simp] theorem wants_false : Wants false = Universal := rfl

/-- The player who wants `value` can reach it, by playing just the variables of the list. -/
theorem strategy_of_list {f : Assignment → Bool} {xs : List Nat} {value : Bool} (nodup : xs.Nodup)
    (sorted : xs.Pairwise (rank · ≤ rank ·)) (played : ∀ x ∈ xs, rank x ≠ 0) (a : Assignment)
    (h : quantify rank f xs a = value) :
    ∃ σ : Assignment → Assignment,
      (∀ π x, x ∉ xs → σ π x = a x) ∧
      (∀ π x, x ∈ xs → ¬ Wants value (rank x) → σ π x = π x) ∧
      (∀ π π' x, (∀ y, rank y ≤ rank x → ¬ Wants value (rank y) → π y = π' y) → σ π x = σ π' x) ∧
      ∀ π, f (σ π) = value := by
  induction xs generalizing a with
  | nil => exact ⟨fun _ => a, by simp, by simp, by simp, fun _ => h⟩
  | cons x inner ih =>
    have ⟨absent, nodup⟩ := List.nodup_cons.mp nodup
    have ⟨outermost, sorted⟩ := List.pairwise_cons.mp sorted
    have ih := ih nodup sorted (fun y hy => played y (.tail _ hy))
    have nonzero := played x (.head _)
    rw [quantify] at h
    by_cases mine : Wants value (rank x)
    · have ⟨v, hv⟩ : ∃ v, quantify rank f inner (a.set x v) = value := by
        rw [Bool.exists_bool]
        cases value <;> grind [Wants]
      have ⟨σ, others, keeps, causal, wins⟩ := ih _ hv
      exact ⟨σ, by grind, by grind, causal, wins⟩
    · have both : ∀ v, quantify rank f inner (a.set x v) = value := by
        rw [Bool.forall_bool]
        cases value <;> grind [Wants]
      have ⟨σ, hσ⟩ := Classical.axiomOfChoice fun v => ih _ (both v)
      refine ⟨fun π => σ (π x) π, fun π y hy => ?_, fun π y hy theirs => ?_, fun π π' y same => ?_,
        fun π => (hσ _).2.2.2 π⟩
      · have := (hσ (π x)).1 π y
        grind
      · have := (hσ (π x)).1 π y
        have := (hσ (π x)).2.1 π y
        grind
      · have := (hσ (π x)).2.2.1 π π' y same
        have := (hσ (π x)).1 π y
        have := (hσ (π' x)).1 π' y
        have := same x
        grind

/-- The list has each variable of a nonzero rank once, the outermost first. -/
structure IsPrefix (rank : Nat → Nat) (xs : List Nat) : Prop where
  nodup : xs.Nodup
  sorted : xs.Pairwise (rank · ≤ rank ·)
  mem : ∀ x, x ∈ xs ↔ rank x ≠ 0

theorem isPrefix_sort {xs : List Nat} (nodup : xs.Nodup) (covers : ∀ x, rank x ≠ 0 → x ∈ xs) :
    IsPrefix rank ((xs.filter (rank · ≠ 0)).mergeSort (rank · ≤ rank ·)) where
  nodup := (List.mergeSort_perm ..).nodup_iff.mpr (nodup.filter _)
  sorted := (List.pairwise_mergeSort (by grind) (by grind) _).imp (by simp)
  mem := by simpa using covers

theorem IsPrefix.strategy {xs : List Nat} (h : IsPrefix rank xs) (f : Assignment → Bool)
    {value : Bool} (result : quantify rank f xs start = value) :
    ∃ σ, IsStrategy rank (Wants value) σ ∧ ∀ π, StartsAs rank start π → f (σ π) = value := by
  have ⟨σ, others, keeps, causal, wins⟩ :=
    strategy_of_list h.nodup h.sorted (fun x => (h.mem x).mp) start result
  have mem := h.mem
  have counted : ¬ Wants value 0 := by cases value <;> simp
  refine ⟨fun π x => if rank x = 0 then π x else σ π x, ⟨by grind, fun π π' x same => ?_⟩,
    fun π starts => (congrArg f (funext fun x => ?_)).trans (wins π)⟩
  · rw [causal π π' x same]
    grind
  · grind [StartsAs]

/-- Two opposing strategies have a common play, up to any rank. -/
theorem common_play {σ τ : Assignment → Assignment} (hσ : IsStrategy rank Existential σ)
    (hτ : IsStrategy rank Universal τ) (start : Assignment) (k : Nat) :
    ∃ π, StartsAs rank start π ∧ ∀ x, rank x < k → σ π x = π x ∧ τ π x = π x := by
  induction k with
  | zero => exact ⟨start, fun _ _ => rfl, by simp⟩
  | succ k ih =>
    have ⟨π, starts, common⟩ := ih
    let π' : Assignment := fun x =>
      if rank x = k then (if Existential k then σ π x else τ π x) else π x
    refine ⟨π', fun x zero => ?_, fun x hx => ⟨?_, ?_⟩⟩
    · have := hτ.keeps π x
      grind [StartsAs]
    · by_cases mine : Existential (rank x)
      · rw [hσ.causal π' π x (by grind)]
        grind
      · exact hσ.keeps π' x mine
    · by_cases mine : Universal (rank x)
      · rw [hτ.causal π' π x (by grind)]
        grind
      · exact hτ.keeps π' x mine

theorem IsPrefix.not_both {xs : List Nat} (h : IsPrefix rank xs) (wins : Wins rank goal start) :
    ¬ Spoils rank goal start := by
  intro ⟨τ, hτ, spoils⟩
  obtain ⟨σ, hσ, wins⟩ := wins
  have ⟨k, bound⟩ : ∃ k, ∀ x ∈ xs, rank x < k + 1 := by
    clear h
    induction xs with
    | nil => exact ⟨0, by simp⟩
    | cons x rest ih => exact have ⟨k, _⟩ := ih; ⟨k + rank x, by grind⟩
  have ⟨π, starts, common⟩ := common_play hσ hτ start (k + 1)
  have same : σ π = τ π := funext fun x => by have := h.mem x; have := common x; grind
  exact spoils π starts (same ▸ wins π starts)

theorem IsPrefix.quantify_iff_wins {xs : List Nat} (h : IsPrefix rank xs) (f : Assignment → Bool)
    (a : Assignment) : quantify rank f xs a = true ↔ Wins rank (f · = true) a := by
  refine ⟨h.strategy f, fun wins => Bool.of_not_eq_false fun result => h.not_both wins ?_⟩
  simpa [Spoils] using h.strategy f result

/-- Determinacy: the universal player wins just if the existential one does not. -/
theorem spoils_iff_not_wins {n : Nat} (finite : ∀ x, n < x → rank x = 0) :
    Spoils rank goal start ↔ ¬ Wins rank goal start := by
  classical
  have h := isPrefix_sort (rank := rank) (List.nodup_range (n := n + 1)) (by grind)
  refine ⟨fun spoils wins => h.not_both wins spoils, fun loses => ?_⟩
  have result := mt (h.quantify_iff_wins (decide <| goal ·) start).mp (by simpa using loses)
  simpa [Spoils] using h.strategy _ (Bool.eq_false_iff.mpr result)

theorem Problem.isPrefix (P : Problem) : IsPrefix P.rank P.quantified :=
  isPrefix_sort List.nodup_range' (by grind [Problem.rank, Problem.variables, Problem.n])

theorem Problem.quantify_iff_wins (P : Problem) (f : Assignment → Bool) (a : Assignment) :
    quantify P.rank f P.quantified a = true ↔ Wins P.rank (f · = true) a :=
  P.isPrefix.quantify_iff_wins f a

end Sumcert
