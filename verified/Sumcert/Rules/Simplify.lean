import Sumcert.Game.Fix
import Sumcert.Plan.Take

/-! `drop`, `forget`, `fix`, `pure` and `assume`. A rule with a side claim returns it. -/

namespace Sumcert

variable {c : Context} {drops : Prop} {s s' : State} {i : Nat} {l : Lit} {claim : SideClaim}

theorem SideClaim.Holds.eq {left right : Ref} (h : SideClaim.Holds ⟨left, right⟩) (hl : IsBoolean left.value)
    (hr : IsBoolean right.value) (a : Assignment) : left.value a = right.value a :=
  h a (by have := hl a; have := hr a; simp only; omega)

def State.drop (s : State) (i : Nat) : Except String (SideClaim × State) := do
  let (f, s) ← s.takeBoolean i
  pure (⟨f.ref, .top⟩, s)

theorem State.drop_sound (inv : Invariant c drops s) (h : s.drop i = .ok (claim, s'))
    (holds : drops → claim.Holds) : Invariant c drops s' := by
  succeeds drop at h
  obtain ⟨f, s', took, rfl, rfl⟩ := h
  obtain ⟨_, _, -, valid, taken, plain, position⟩ := State.takeBoolean_spec took inv.1
  have old := position ▸ inv.2
  have proved (d : drops) : Tracks c drops (s'.position c) :=
    old.congr (fun a => by simp [(holds d).eq (taken.1.boolean plain) (fun _ => .inr rfl) a, State.position])
      fun _ => rfl
  refine ⟨valid, old.ranks, fun counting d => (proved d).value counting d, fun off has => ?_,
    fun deciding d => (proved d).truth deciding d, fun outer kept d => (proved d).wins outer kept d,
    fun outer kept off start won => (old.loses outer kept off start won).mono fun _ _ => And.left⟩
  exact (old.model off has).imp fun _ won => won.mono fun _ _ => And.left

def State.forget (s : State) (lits : List Lit) (i : Nat) : Except String (SideClaim × State) := do
  let (f, s) ← s.takeBoolean i
  let claimed := f.ref.restrict s.label (valuesOf lits)
  let s := s.made claimed
  let ref := f.ref.restrict s.label (valuesOf lits)
  pure (⟨f.ref, claimed⟩, ← (s.made ref).put i { ref })

theorem State.forget_sound {lits : List Lit} (inv : Invariant c drops s) (h : s.forget lits i = .ok (claim, s'))
    (holds : claim.Holds) : Invariant c drops s' := by
  succeeds forget at h
  obtain ⟨f, s₁, took, s', put, rfl, rfl⟩ := h
  obtain ⟨_, _, -, valid, taken, plain, position⟩ := State.takeBoolean_spec took inv.1
  have boolean (label) : IsBoolean (f.ref.restrict label (valuesOf lits)).value :=
    fun a => by simpa using taken.1.boolean plain _
  have same := holds.eq (taken.1.boolean plain) (boolean _)
  refine State.put_invariant put valid (taken.plain (fun x mem => (Ref.vars_restrict mem).1) (boolean _)) ?_
  rw [Position.times_boolean _ rfl]
  simp only [Ref.value_restrict] at same ⊢
  simp only [← same]
  exact position ▸ inv.2

@[inline] def State.fixLit (s : State) (l : Lit) : State := { s with fixed := s.fixed.set l.var (some l.sign) }

theorem State.under_fixLit (free : s.fixed.get l.var = none) (a : Assignment) :
    a.under (s.fixLit l).fixed.get = (a.set l.var l.sign).under s.fixed.get := by
  funext y
  by_cases same : y = l.var <;> simp [fixLit, same, free]

/--
Fixing a literal is right if its player loses nothing by it, or if the plan has given up the answer
in which that player loses. A counted variable must have no model with the other value.
-/
theorem State.fixLit_sound (inv : Invariant c drops s) (free : s.fixed.get l.var = none)
    (universal : Universal (s.ranks.get l.var) → c.Deciding ∧ s.onlyFalse = true
      ∨ ∀ a : Assignment, (s.position c).goal (a.set l.var l.sign) → (s.position c).goal a)
    (other : ¬ Universal (s.ranks.get l.var) → c.Deciding ∧ s.onlyTrue = true
      ∨ ∀ a : Assignment, (s.position c).goal a → (s.position c).goal (a.set l.var l.sign))
    (counted : c.Counting → s.ranks.get l.var = 0 →
      Usable c s.summed.get l.var ∧ ∀ a : Assignment, (s.position c).goal a → a l.var = l.sign) :
    Invariant c drops (s.fixLit l) := by
  obtain ⟨valid, old⟩ := inv
  have goal : ((s.fixLit l).position c).goal = fun a => (s.position c).goal (a.set l.var l.sign) :=
    funext fun a => congrArg (s.factors.holds c.problem) (State.under_fixLit free a)
  have product (a) : ((s.fixLit l).position c).product a = (s.position c).product (a.set l.var l.sign) :=
    congrArg s.factors.weight (State.under_fixLit free a)
  have after (start) : c.WinsAfter ((s.fixLit l).position c) start
      ↔ c.WinsAfter (s.position c) (start.set l.var l.sign) :=
    iff_of_eq (congrArg (fun a => Wins _ _ (mend s.repairs a)) (State.under_fixLit free start))
  have back {ρ start} (views : c.Views false s.ranks.get ρ) (off : c.Deciding → s.onlyFalse = false)
      (won : Wins ρ ((s.fixLit l).position c).goal start) :
        Wins ρ (s.position c).goal (start.set l.var l.sign) :=
    (goal ▸ won).of_fixed (by have := views l.var; clear goal product after counted other; grind)
  have forth {ρ start} (views : c.Views false s.ranks.get ρ) (off : c.Deciding → s.onlyTrue = false)
      (won : Wins ρ (s.position c).goal (start.set l.var l.sign)) :
        Wins ρ ((s.fixLit l).position c).goal start :=
    goal ▸ won.fixed (by have := views l.var; clear goal product after counted universal back; grind)
  have plain := c.views_self false s.ranks.get
  have frozen := c.views_freeze rfl s.ranks.get
  refine ⟨valid, old.ranks, fun counting d => ?_, fun off has => ?_,
    fun deciding d off ⟨_, won⟩ => old.truth deciding d off ⟨_, back plain (fun _ => off) won⟩,
    fun outer kept d off start won =>
      (after _).mpr (old.wins outer kept d off _ (back frozen (fun _ => off) won)),
    fun outer kept off start won => forth frozen (fun _ => off) (old.loses outer kept off _ ((after _).mp won))⟩
  · have term (a) : ((s.fixLit l).position c).term a = (s.position c).term (a.set l.var l.sign) := by
      rw [Position.term, product]
      congr 2
      exact propext ⟨back plain (absurd · counting.not_deciding), forth plain (absurd · counting.not_deciding)⟩
    rw [← old.value counting d]
    by_cases zero : s.ranks.get l.var = 0
    · have ⟨usable, forced⟩ := counted counting zero
      refine weightedSum_local c.problem.variables_nodup (Problem.mem_variables.mpr usable.isVar)
        (fun y other => ?_) (fun a => ?_) _
      · exact Position.weight_congr _ .rfl (by simp [position, fixLit, other]) rfl
      have lost : (s.position c).term (a.set l.var (!l.sign)) = 0 := by
        rw [Position.term, indicator_neg, Int.mul_zero]
        intro won
        have ⟨b, starts, holds⟩ := won.play
        simpa [forced b holds] using starts l.var zero
      simp only [term, Assignment.set_set]
      generalize (s.position c).term = f at lost
      cases sign : l.sign <;> simp only [sign, Bool.not_false, Bool.not_true] at lost <;>
        simp [Position.weight, position, fixLit, zero, usable.unsummed, free, sign, lost]
    · refine weightedSum_congr (fun y _ => ?_) fun a _ => ?_
      · by_cases same : y = l.var
        · simp [Position.weight, position, fixLit, same, zero]
        · exact Position.weight_congr _ .rfl (by simp [position, fixLit, same]) rfl
      · rw [term, Position.term, valid.product_dependsOn.set (by simp [zero])]
        exact congrArg (_ * indicator ·) (propext (wins_start_set zero))
  · obtain ⟨start, won⟩ := old.model off has
    refine ⟨start, ?_⟩
    by_cases zero : s.ranks.get l.var = 0
    · exact goal ▸ won.mono fun a _ =>
        (other (by omega)).resolve_left (fun ⟨deciding, on⟩ => absurd (on.symm.trans (off deciding)) nofun) a
    · exact forth plain off ((wins_start_set zero).mpr won)

def State.fix (s : State) (l : Lit) (i : Nat) : Except String (SideClaim × State) := do
  let (f, s) ← s.takeBoolean i
  require (l.var ∈ f.ref.vars) s!"variable {l.var} is not in the factor"
  require (¬ Universal (s.ranks.get l.var)) s!"variable {l.var} is universal"
  let opposite := f.ref.restrict s.label (valuesOf [l.not])
  let s ← (s.made opposite).put i f
  pure (⟨opposite, .bottom⟩, s.fixLit l)

theorem State.fix_sound (inv : Invariant c drops s) (h : s.fix l i = .ok (claim, s')) (holds : claim.Holds) :
    Invariant c drops s' := by
  succeeds fix at h
  obtain ⟨f, s₁, took, mem, notUniversal, s₂, put, rfl, rfl⟩ := h
  obtain ⟨_, _, -, valid, taken, plain, first⟩ := State.takeBoolean_spec took inv.1
  obtain ⟨_, same, valid, second⟩ := State.put_taken (c := c) put valid taken
  rw [Position.times_boolean _ plain] at second
  have zero := holds.eq (fun a => by simpa using taken.1.boolean plain _) fun _ => .inl rfl
  have forced (a : Assignment) (holds : (s₂.position c).goal a) : a l.var = l.sign := by
    rw [second] at holds
    have zero := zero a
    simp only [Ref.value_restrict, Assignment.under_valuesOf, Assignment.put, Ref.value_bottom] at zero
    refine Classical.byContradiction fun differs => ?_
    rw [Assignment.set_of_eq (by grind)] at zero
    have := holds.2
    omega
  have inv : Invariant c drops s₂ := ⟨valid, second ▸ (first ▸ inv.2 :)⟩
  subst same
  exact State.fixLit_sound inv (taken.2 _ mem) (absurd · notUniversal)
    (fun _ => .inr fun a holds => by rwa [Assignment.set_of_eq (forced a holds)])
    fun _ _ => ⟨taken.1.usable _ mem, forced⟩

/-- Making a literal true falsifies no factor that lacks its negation. -/
theorem Slot.Valid.holds_set {slot : Slot} {rank : Nat → Nat} {summed : Nat → Bool}
    (valid : slot.Valid c rank summed) (lacks : slot.has l.not = false) {a : Assignment}
    (holds : slot.holds c.problem a) : slot.holds c.problem (a.set l.var l.sign) := by
  unfold Slot.has at lacks
  split at lacks
  · next clauses clausal =>
    simp only [(Slot.of_clauses? clausal).2.2, List.all_eq_true, Assignment.clause_iff] at holds ⊢
    intro clause mem
    have ⟨m, has, satisfied⟩ := holds clause mem
    refine ⟨m, has, ?_⟩
    by_cases same : m.var = l.var
    · rcases Lit.eq_or_eq_not same with rfl | rfl
      · simp [Assignment.lit]
      · exact absurd has (by simpa using List.any_eq_false.mp lacks clause mem)
    · simpa [Assignment.lit, same] using satisfied
  · rwa [valid.holds_dependsOn.set (by simpa using lacks)]

theorem State.Valid.goal_set (valid : s.Valid c) (free : s.fixed.get l.var = none)
    (lacks : s.factors.has l.not = false) {a : Assignment} (holds : (s.position c).goal a) :
    (s.position c).goal (a.set l.var l.sign) := by
  intro i
  rw [a.set_under free]
  exact (valid.1 i).holds_set (by have := @Factors.has_iff s.factors l.not; grind) (holds i)

def State.pureLit (s : State) (l : Lit) : Except String State := do
  require (s.ranks.get l.var ≠ 0) s!"variable {l.var} is counted"
  require (s.fixed.get l.var = none) s!"variable {l.var} is already fixed"
  require (s.factors.has (if Existential (s.ranks.get l.var) then l.not else l) = false) s!"{l} is not pure"
  pure (s.fixLit l)

theorem State.pureLit_sound (inv : Invariant c drops s) (h : s.pureLit l = .ok s') : Invariant c drops s' := by
  succeeds pureLit at h
  obtain ⟨quantified, free, lacks, rfl⟩ := h
  refine State.fixLit_sound inv free (fun universal => .inr fun a holds => ?_)
    (fun other => .inr fun a => inv.1.goal_set free (by rwa [if_pos (by omega)] at lacks))
    fun _ zero => absurd zero quantified
  rw [if_neg (by omega)] at lacks
  by_cases same : a l.var = l.sign
  · rwa [Assignment.set_of_eq same] at holds
  · have := inv.1.goal_set (l := l.not) (by simpa using free) (by simpa using lacks) holds
    rwa [Lit.var_not, Assignment.set_set, Assignment.set_of_eq (by grind)] at this

def State.assumeLit (s : State) (l : Lit) : Except String State := do
  require (s.fixed.get l.var = none) s!"variable {l.var} is already fixed"
  let universal : Bool := Universal (s.ranks.get l.var)
  pure (State.fixLit { s with onlyTrue := s.onlyTrue || !universal, onlyFalse := s.onlyFalse || universal } l)

theorem State.assumeLit_sound (deciding : c.Deciding) (inv : Invariant c drops s) (h : s.assumeLit l = .ok s') :
    Invariant c drops s' := by
  succeeds assumeLit at h
  obtain ⟨free, rfl⟩ := h
  refine State.fixLit_sound ⟨inv.1, ?_⟩ free (fun universal => .inl ⟨deciding, ?_⟩)
    (fun other => .inl ⟨deciding, ?_⟩) fun counting => absurd deciding counting.not_deciding
  · simpa only [position, Bool.or_false] using inv.2.flag _ _ false
  · exact Bool.or_eq_true_iff.mpr (.inr (decide_eq_true universal))
  · exact Bool.or_eq_true_iff.mpr (.inr (by rw [decide_eq_false other]; rfl))

def State.assume (c : Context) (s : State) (lits : List Lit) : Except String State := do
  require c.Deciding "a count allows no assumption"
  lits.foldlM State.assumeLit s

theorem State.assume_sound {lits : List Lit} (inv : Invariant c drops s) (h : s.assume c lits = .ok s') :
    Invariant c drops s' := by
  succeeds assume at h
  obtain ⟨deciding, h⟩ := h
  induction lits generalizing s with
  | nil => exact pure_ok.mp h ▸ inv
  | cons l rest ih =>
    rw [List.foldlM_cons] at h
    obtain ⟨s₁, first, later⟩ := bind_ok.mp h
    exact ih (State.assumeLit_sound deciding inv first) later

end Sumcert
