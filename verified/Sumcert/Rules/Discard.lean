import Sumcert.Rules.Determined

/-! `discard`, which takes away a definition that nothing uses, and its variables. -/

namespace Sumcert

variable {c : Context} {drops : Prop} {s s' : State} {i : Nat}

def State.discard (c : Context) (s : State) (i : Nat) : Except String State := do
  let (d, _, s) ← s.takeDefinition i
  require (∀ x ∈ d.defines.toList, s.factors.occurs x = false) "a defined variable occurs in another factor"
  require (∀ x ∈ d.defines.toList, c.weights.table.get x = none) "a defined variable is weighted"
  pure { s with
    summed := s.summed.setAll d.defines true
    eliminated := s.eliminated || d.defines.toList.any c.isOutermost }

theorem State.discard_sound (inv : Invariant c drops s) (h : s.discard c i = .ok s') :
    Invariant c drops s' := by
  succeeds discard at h
  obtain ⟨d, top, s, took, absent, unweighted, rfl⟩ := h
  simp only [VarSet.mem_toList] at absent unweighted
  have took := State.takeDefinition_spec took inv
  have tracks := took.tracks
  have ignores (a) : (s.position c).goal (took.defines.solve a) = (s.position c).goal a :=
    took.valid.goal_dependsOn _ _ fun x occurs => took.defines.solve_off a (by grind)
  have wins := @took.wins_iff
  simp only [ignores] at wins
  refine ⟨took.valid.markSummed (by simp only [Table.get_setAll]; grind), ?_⟩
  rcases c.counting_or_deciding with ⟨counting, -⟩ | deciding
  · have wins := wins (ρ := s.ranks.get) (fun _ _ => Nat.le_refl _) took.defined
    refine tracks.counting counting tracks.ranks (Eq.symm ?_) fun ⟨start, won⟩ => ⟨start, ((wins _).mp won).1⟩
    refine .trans (weightedSum_congr (fun _ _ => rfl) fun a _ => ?_)
      (weightedSum_determined (ys := (d.defines.filter (s.ranks.get · == 0)).toList)
        (solve := took.defines.solve)
        c.problem.variables_nodup (VarSet.nodup _) (fun y mem => ?_) (fun y off => ?_) _)
    · have := wins a
      simp only [Position.term, position, indicator] at this ⊢
      simp only [this, VarSet.mem_toList, VarSet.mem_filter, beq_iff_eq, and_imp]
      grind
    · obtain ⟨mem, zero⟩ : y ∈ d.defines ∧ s.ranks.get y = 0 := by simpa using mem
      have usable := took.taken.1.usable y (took.within y mem)
      refine ⟨Problem.mem_variables.mpr usable.isVar, ?_, by simp [Position.weight, position, mem],
        fun a v => ⟨?_, took.defines.solve_congr (by grind [SameOff])⟩⟩
      · simp [Position.weight, position, zero, usable.unsummed, took.taken.2 y (took.within y mem), Weights.of,
          unweighted y mem]
      · have wins := wins_set_iff (ρ := s.ranks.get) (x := y) took.valid.goal_dependsOn (by grind) a v
        have product := took.valid.product_dependsOn.set (x := y) (by grind) a v
        simp only [Position.term, position] at wins product ⊢
        rw [wins, product]
    · by_cases zero : s.ranks.get y = 0
      · exact Position.weight_congr _ .rfl rfl
          (by simp [position, show y ∉ d.defines by simpa [zero] using off])
      · simp [Position.weight, position, zero]
  · refine (tracks.regoal (s.position c).goal (d.defines.toList.any c.isOutermost)
      fun ρ views start => ?_).summed _ fun counting => absurd deciding counting.not_deciding
    have same (x) (mem : x ∈ d.defines) : ρ x = s.ranks.get x :=
      (views x).resolve_right fun ⟨_, off, outermost⟩ =>
        List.any_eq_false.mp (Bool.or_eq_false_iff.mp off).2 x mem outermost
    refine ((wins (fun y _ => by have seen := views y; simp only [position] at seen; omega)
      (fun x mem => same x mem ▸ took.defined x mem) start).trans (and_iff_left fun x mem zero => ?_)).symm
    exact absurd deciding (c.counting_of_rank tracks.ranks (took.taken.1.usable x (took.within x mem)).isVar
      ((same x mem).symm.trans zero)).not_deciding

end Sumcert
