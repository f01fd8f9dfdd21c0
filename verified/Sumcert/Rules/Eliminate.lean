import Sumcert.Rules.Join

/-! `exists`, `forall` and `sum`, which take the innermost variable out of a factor. -/

namespace Sumcert

variable {c : Context} {drops : Prop} {s s' : State} {i x : Nat} {f : Factor}

def State.takeInnermost (c : Context) (s : State) (x i : Nat) : Except String (Factor × State) := do
  let (f, s) ← s.take i
  require (x ∈ f.ref.vars) s!"variable {x} is not in the factor"
  require (∀ y ∈ f.ref.vars.toList, s.ranks.get y ≤ s.ranks.get x) s!"variable {x} is not innermost"
  pure (f, { s with eliminated := s.eliminated || c.isOutermost x })

theorem State.takeInnermost_spec (h : s.takeInnermost c x i = .ok (f, s')) (inv : Invariant c drops s) :
    s'.Valid c ∧ f.Taken c s' ∧ x ∈ f.ref.vars ∧ Tracks c drops ((s'.position c).times f.holds f.weight)
      ∧ ∀ ρ, c.Views s'.eliminated s'.ranks.get ρ → ρ x = s'.ranks.get x ∧ ∀ y, y ∈ f.ref.vars → ρ y ≤ ρ x := by
  succeeds takeInnermost at h
  obtain ⟨f, s₁, took, mem, innermost, rfl, rfl⟩ := h
  obtain ⟨_, _, -, valid, taken, position⟩ := State.take_spec took inv.1
  refine ⟨valid, taken, mem, ?_, fun ρ views => ?_⟩
  · have flagged := (position ▸ inv.2).flag false false (c.isOutermost x)
    simp only [Bool.or_false] at flagged
    exact flagged
  · have := views x
    exact ⟨by grind, fun y mem => by have := views y; have := innermost y mem; grind⟩

/-- Replaces a Boolean factor that was taken by one with which the same player wins. -/
theorem State.put_same_winner {r : Ref} {label : Label}
    (put : State.put { s with label } i { ref := r } = .ok s')
    (valid : s.Valid c) (taken : f.Taken c s) (plain : f.integer = false)
    (tracks : Tracks c drops ((s.position c).times f.holds f.weight))
    (within : ∀ x, x ∈ r.vars → x ∈ f.ref.vars) (boolean : IsBoolean r.value)
    (same : ∀ ρ, c.Views s.eliminated s.ranks.get ρ → ∀ start,
      Wins ρ (fun a => (s.position c).goal a ∧ r.value a = 1) start
        ↔ Wins ρ (fun a => (s.position c).goal a ∧ f.ref.value a = 1) start) :
    Invariant c drops s' := by
  refine State.put_invariant put valid (taken.plain within boolean) ?_
  rw [Position.times_boolean _ plain] at tracks
  rw [Position.times_boolean _ rfl]
  simpa [State.position, Position.and] using tracks.regoal _ false (by simpa [State.position] using same)

theorem Factor.Taken.not_integer (taken : f.Taken c s) (mem : x ∈ f.ref.vars) (quantified : s.ranks.get x ≠ 0) :
    f.integer = false := by
  have := taken.1.counted
  grind

variable {ρ : Nat → Nat} {rest factor : Assignment → Prop} {start : Assignment}

theorem wins_exists (existential : Existential (ρ x)) (depends : DependsOn factor (ρ · ≤ ρ x))
    (absent : ∀ (a : Assignment) v, rest (a.set x v) = rest a) :
    Wins ρ (fun a => rest a ∧ (factor (a.set x false) ∨ factor (a.set x true))) start
      ↔ Wins ρ (fun a => rest a ∧ factor a) start := by
  classical
  refine ⟨fun won => won.adjust (fun a => a.set x (factor (a.set x true))) (by grind) ?_ ?_,
    fun won => won.mono fun a _ ⟨others, holds⟩ => ⟨others, ?_⟩⟩
  · intro a b y same
    by_cases h : y = x
    · rw [depends (a.set x true) (b.set x true) (by grind)]
      grind
    · grind
  · intro a _ ⟨others, either⟩
    by_cases h : factor (a.set x true) <;> simp_all
  · rw [← a.set_self x] at holds
    cases h : a x <;> simp_all

theorem wins_forall (universal : Universal (ρ x)) (depends : DependsOn factor (ρ · ≤ ρ x)) :
    Wins ρ (fun a => rest a ∧ factor (a.set x false) ∧ factor (a.set x true)) start
      ↔ Wins ρ (fun a => rest a ∧ factor a) start := by
  refine ⟨fun won => won.mono fun a _ ⟨others, both⟩ => ⟨others, ?_⟩, ?_⟩
  · rw [← a.set_self x]
    cases a x <;> simp [both]
  · refine fun ⟨σ, strategy, wins⟩ => ⟨σ, strategy, fun π starts => ?_⟩
    have other (v : Bool) : factor ((σ π).set x v) := by
      refine (depends _ _ fun y outer => ?_).mp (wins (π.set x v) (by grind [StartsAs])).2
      by_cases mine : Existential (ρ y)
      · rw [strategy.causal (π.set x v) π y (by grind)]
        grind
      · simp [strategy.keeps _ y mine]
    exact ⟨(wins π starts).1, other false, other true⟩

def State.exists (c : Context) (s : State) (x i : Nat) : Except String State := do
  let (f, s) ← s.takeInnermost c x i
  require (Existential (s.ranks.get x)) s!"variable {x} is not existential"
  require (s.factors.occurs x = false) s!"variable {x} occurs in another factor"
  let ref := (f.ref.not.all s.label x).not
  (s.made ref).put i { ref }

theorem State.exists_sound (inv : Invariant c drops s) (h : s.exists c x i = .ok s') :
    Invariant c drops s' := by
  succeeds State.exists at h
  obtain ⟨f, s₁, took, existential, absent, put⟩ := h
  have ⟨valid, taken, mem, tracks, innermost⟩ := State.takeInnermost_spec took inv
  have plain := taken.not_integer mem (by omega)
  have boolean := taken.1.boolean plain
  have value (a : Assignment) : (f.ref.not.all s₁.label x).not.value a = 1
      ↔ f.ref.value (a.set x false) = 1 ∨ f.ref.value (a.set x true) = 1 := by
    rcases boolean (a.set x false) with h | h <;> rcases boolean (a.set x true) with k | k <;> simp [h, k]
  refine State.put_same_winner put valid taken plain tracks (fun y mem => ?_) (fun a => ?_)
    fun ρ views start => ?_
  · rw [Ref.vars_not] at mem
    simpa using (Ref.vars_all mem).1
  · rcases boolean (a.set x false) with h | h <;> rcases boolean (a.set x true) with k | k <;> simp [h, k]
  · have ⟨same, top⟩ := innermost ρ views
    simp only [value]
    exact wins_exists (factor := (f.ref.value · = 1)) (same ▸ existential)
      (fun a b agree => congrArg (· = 1) (f.ref.dependsOn.mono top a b agree))
      (valid.goal_dependsOn.set (by simp [absent]))

def State.forall (c : Context) (s : State) (x i : Nat) : Except String State := do
  let (f, s) ← s.takeInnermost c x i
  require (Universal (s.ranks.get x)) s!"variable {x} is not universal"
  let ref := f.ref.all s.label x
  (s.made ref).put i { ref }

theorem State.forall_sound (inv : Invariant c drops s) (h : s.forall c x i = .ok s') :
    Invariant c drops s' := by
  succeeds State.forall at h
  obtain ⟨f, s₁, took, universal, put⟩ := h
  have ⟨valid, taken, mem, tracks, innermost⟩ := State.takeInnermost_spec took inv
  have plain := taken.not_integer mem universal.2
  have boolean (v : Bool) : IsBoolean fun a => f.ref.value (a.set x v) := fun _ => taken.1.boolean plain _
  refine State.put_same_winner put valid taken plain tracks (fun y mem => (Ref.vars_all mem).1)
    (fun a => by simpa using (boolean false).mul (boolean true) a) fun ρ views start => ?_
  have ⟨same, top⟩ := innermost ρ views
  simp only [Ref.value_all, (boolean false).mul_eq_one (boolean true)]
  exact wins_forall (factor := (f.ref.value · = 1)) (same ▸ universal)
    fun a b agree => congrArg (· = 1) (f.ref.dependsOn.mono top a b agree)

/-- A variable that the goal does not depend on has no say in who wins. -/
theorem wins_set_iff {goal : Assignment → Prop} {S : Nat → Prop} (depends : DependsOn goal S) (absent : ¬ S x)
    (a : Assignment) (v : Bool) : Wins ρ goal (a.set x v) ↔ Wins ρ goal a :=
  ⟨(·.transfer depends (fun _ _ => rfl) (by grind)), (·.transfer depends (fun _ _ => rfl) (by grind))⟩

theorem Context.counting_of_rank {rank : Nat → Nat} (fit : c.RanksFit rank) (isVar : c.problem.IsVar x)
    (zero : rank x = 0) : c.Counting := by
  have := fit x
  have := c.counting_or_deciding
  have := fun deciding => c.valid.1 deciding x (Problem.mem_variables.mpr isVar)
  grind

/-- The sum over x, with its weights. -/
def Ref.sumOver (label : Label) (W : Weights) (x : Nat) (r : Ref) : Ref :=
  match W.table.get x with
  | some (w0, w1) => r.weightedSum label x w0 w1
  | none => r.sum label (.single x)

theorem Ref.value_sumOver (label : Label) (W : Weights) (r : Ref) (a : Assignment) :
    (r.sumOver label W x).value a
      = W.of x false * r.value (a.set x false) + W.of x true * r.value (a.set x true) := by
  unfold Ref.sumOver Weights.of
  split
  · simp only [*]; rfl
  · simp [*]

theorem Ref.vars_sumOver (label : Label) (W : Weights) (r : Ref) :
    (r.sumOver label W x).vars = r.vars.erase x := by
  unfold Ref.sumOver
  split <;> rfl

def State.sum (c : Context) (s : State) (x i : Nat) : Except String State := do
  let (f, s) ← s.takeInnermost c x i
  require (s.ranks.get x = 0) s!"variable {x} is not counted"
  require (s.factors.occurs x = false) s!"variable {x} occurs in another factor"
  let ref := f.ref.sumOver s.label c.weights x
  State.put { s.made ref with summed := s.summed.set x true } i { ref, integer := true }

theorem State.sum_sound (inv : Invariant c drops s) (h : s.sum c x i = .ok s') : Invariant c drops s' := by
  succeeds sum at h
  obtain ⟨f, s₁, took, zero, absent, put⟩ := h
  have ⟨valid, taken, mem, tracks, innermost⟩ := State.takeInnermost_spec took inv
  have usable := taken.1.usable
  have counting := c.counting_of_rank tracks.ranks (usable x mem).isVar zero
  have counted (y) (mem : y ∈ f.ref.vars) : s₁.ranks.get y = 0 := by
    have := (innermost _ (c.views_self _ _)).2 y mem
    omega
  have within {y} (mem : y ∈ (f.ref.sumOver s₁.label c.weights x).vars) : y ∈ f.ref.vars ∧ y ≠ x := by
    simpa [Ref.vars_sumOver] using mem
  have tracks := tracks.toInteger counting taken.1.boolean counted
  refine State.put_invariant put (valid.markSummed (by grind [Table.get_set]))
    ⟨⟨fun y mem => ?_, nofun, fun _ => ⟨counting, fun y mem => counted y (within mem).1⟩, nofun⟩,
      fun y mem => taken.2 y (within mem).1⟩ ?_
  · have old := usable y (within mem).1
    exact ⟨old.isVar, by simp [(within mem).2, old.unsummed], old.inner⟩
  refine tracks.counting counting tracks.ranks ?_ fun ⟨start, won⟩ => ⟨start, won.mono fun _ _ h => ⟨h, nofun⟩⟩
  refine weightedSum_local (x := x) c.problem.variables_nodup (Problem.mem_variables.mpr (usable x mem).isVar)
    (fun y other => ?_) (fun a => ?_) _
  · exact Position.weight_congr _ .rfl rfl (by simp [State.position, other])
  have wins := wins_set_iff (ρ := s₁.ranks.get) (x := x) valid.goal_dependsOn (by simp [absent]) a
  have product := valid.product_dependsOn.set (x := x) (by simp [absent]) a
  simp only [State.position] at wins product
  simp [Position.weight, Position.term, State.position, Factor.holds, Factor.weight, skipped, zero, wins,
    product, (usable x mem).unsummed, taken.2 x mem, Ref.value_sumOver]
  grind

end Sumcert
