import Sumcert.Game.Remap
import Sumcert.Rules.Lemma

/-! What the steps that rewrite clauses have in common, and the two that only use implications. -/

namespace Sumcert

variable {c : Context} {drops : Prop} {s s' : State} {i x : Nat} {clause : Clause}

@[inline] def State.clauseAt (s : State) (i : Nat) : Except String Clause :=
  match (s.factors.get i).clause? with
  | some clause => pure clause
  | none => throw s!"factor {i} is not one clause"

@[simp] theorem State.clauseAt_ok : s.clauseAt i = .ok clause ↔ (s.factors.get i).clause? = some clause := by
  unfold State.clauseAt
  split <;> simp [*]

theorem State.Valid.usable_clause (valid : s.Valid c) (h : (s.factors.get i).clause? = some clause) :
    ∀ l ∈ clause, Usable c s.summed.get l.var := fun l has =>
  (valid.1 i).usable
    ((Slot.of_clauses? (Slot.clause?_iff.mp h)).1 ▸ mem_varsOfAll.mpr ⟨_, .head _, l, has, rfl⟩)

/-- Takes a clause out of the product, as it stands. -/
@[inline] def State.remove (s : State) (i : Nat) : Except String (Clause × State) := do
  let clause ← s.clauseAt i
  pure (clause, { s with factors := s.factors.set i .dead })

theorem State.remove_spec (h : s.remove i = .ok (clause, s')) (valid : s.Valid c) :
    ∃ factors, s' = { s with factors } ∧ s'.Valid c ∧ (∀ l ∈ clause, Usable c s.summed.get l.var)
      ∧ s.position c = (s'.position c).and fun a => (a.under s.fixed.get).clause clause = true := by
  succeeds remove at h
  obtain ⟨clause, found, rfl, rfl⟩ := h
  have found := State.clauseAt_ok.mp found
  refine ⟨_, rfl, valid.set i (slot := .dead) trivial, valid.usable_clause found, ?_⟩
  rw [s.position_lacks c (s.factors.lacks_set_dead i)]
  simp only [Position.times, Slot.holds_of_clause? found, (Slot.of_clauses? (Slot.clause?_iff.mp found)).2.1,
    Int.mul_one]

/-- Hints that name factors show that these imply the clause. -/
@[inline] def State.follows (s : State) (marks : Marks) (clause : Clause) (hints : List Int) :
    Except String (Marks × List Int) :=
  imply (s.clauseOf #[]) marks clause hints

theorem State.follows_sound {marks : Marks} {hints : List Int} {result : Marks × List Int}
    (h : s.follows marks clause hints = .ok result) : (s.position c).Implies clause :=
  fun a holds => imply_sound h fun _ _ named => State.clauseOf_implied (by simp) named a holds

/-- `erase` without a literal. -/
def State.eraseImplied (s : State) (marks : Marks) (i : Nat) (hints : List Int) :
    Except String (Marks × State) := do
  let (clause, s) ← s.remove i
  let (marks, rest) ← s.follows marks clause hints
  require rest.isEmpty "a hint is left over"
  pure (marks, s)

theorem State.eraseImplied_sound {marks marks' : Marks} {hints : List Int} (inv : Invariant c drops s)
    (h : s.eraseImplied marks i hints = .ok (marks', s')) : Invariant c drops s' := by
  succeeds eraseImplied at h
  obtain ⟨clause, s', removed, _, _, follows, -, -, rfl⟩ := h
  obtain ⟨_, rfl, valid, -, position⟩ := State.remove_spec removed inv.1
  exact ⟨valid, (position ▸ inv.2).congr (fun a => (and_iff_left_of_imp (State.follows_sound follows a)).symm)
    fun _ => rfl⟩

def State.strike (s : State) (marks : Marks) (i : Nat) (lits : List Lit) (hints : List Int) :
    Except String (Marks × State) := do
  let struck := varsOf lits
  let shorter := (← s.clauseAt i).filter (·.var ∉ struck)
  let (marks, rest) ← s.follows marks shorter hints
  require rest.isEmpty "a hint is left over"
  let (_, s) ← s.remove i
  pure (marks, ← s.putClause i shorter)

theorem State.strike_sound {marks marks' : Marks} {lits : List Lit} {hints : List Int}
    (inv : Invariant c drops s)
    (h : s.strike marks i lits hints = .ok (marks', s')) : Invariant c drops s' := by
  succeeds strike at h
  obtain ⟨clause, found, _, _, follows, -, same, s₁, removed, s', put, -, rfl⟩ := h
  obtain rfl : clause = same := by
    have again := removed
    rw [remove, found] at again
    cases again
    rfl
  obtain ⟨_, rfl, valid, usable, before⟩ := State.remove_spec removed inv.1
  obtain ⟨_, _, -, valid, after⟩ :=
    State.putClause_spec put valid fun l has => usable l (List.mem_filter.mp has).1
  have implied := State.follows_sound (c := c) follows
  rw [before] at implied
  refine ⟨valid, after ▸ (before ▸ inv.2).congr (fun a => and_congr_right fun others => ?_) fun _ => rfl⟩
  refine ⟨fun holds => ?_, fun holds => implied a ⟨others, holds⟩⟩
  have ⟨l, has, satisfied⟩ := Assignment.clause_iff.mp holds
  exact Assignment.clause_iff.mpr ⟨l, (List.mem_filter.mp has).1, satisfied⟩

/-- The numbers of the live factors that have the literal, ascending. -/
def State.having (s : State) (l : Lit) : List Nat :=
  (VarSet.ofList ((s.factors.holders.get l.code).filter fun i => (s.factors.get i).has l).reverse).toList

@[simp] theorem State.mem_having {l : Lit} : i ∈ s.having l ↔ (s.factors.get i).has l = true := by
  simpa [having, Factors.get] using s.factors.complete i l

/-- Whether y is known by the time that x is played, both now and in the problem. -/
@[inline] def State.isOuter (c : Context) (s : State) (x y : Nat) : Bool :=
  y != x && s.ranks.get y ≤ s.ranks.get x && c.problem.rank y ≤ c.problem.rank x

/-- Some clauses, whose truth may choose the value of x. -/
def State.Guards (c : Context) (s : State) (x : Nat) (guards : List Clause) : Prop :=
  ∀ guard ∈ guards, ∀ l ∈ guard, s.isOuter c x l.var = true ∧ c.outermost ≤ c.problem.rank l.var

@[inline] def State.allHold (s : State) (guards : List Clause) (a : Assignment) : Bool :=
  guards.all (a.under s.fixed.get).clause

/-- The ranks of a game in which x is frozen only together with all that is outer to it. -/
def State.Sees (c : Context) (s : State) (x : Nat) (ρ : Nat → Nat) : Prop :=
  ∀ y, s.isOuter c x y = true → c.outermost ≤ c.problem.rank y → ρ y ≤ ρ x

theorem State.Guards.dependsOn {guards : List Clause} (h : s.Guards c x guards) :
    DependsOn (s.allHold guards) fun y => s.isOuter c x y = true ∧ c.outermost ≤ c.problem.rank y := by
  intro a b same
  have (guard) (mem : guard ∈ guards) :
      (a.under s.fixed.get).clause guard = (b.under s.fixed.get).clause guard :=
    clause_dependsOn guard _ _ fun y ⟨l, has, is⟩ => by simp [same y (is ▸ h guard mem l has)]
  simp only [allHold]
  grind

theorem State.Guards.ignore {guards : List Clause} (h : s.Guards c x guards) (a : Assignment) (v : Bool) :
    s.allHold guards (a.set x v) = s.allHold guards a := h.dependsOn.set (by simp [isOuter]) a v

theorem State.Guards.seen {guards : List Clause} {ρ : Nat → Nat} (h : s.Guards c x guards)
    (sees : s.Sees c x ρ) :
    DependsOn (s.allHold guards) (ρ · ≤ ρ x) := h.dependsOn.mono fun y outer => sees y outer.1 outer.2

theorem State.sees_self : s.Sees c x s.ranks.get := by grind [Sees, isOuter]

theorem State.sees_freeze : s.Sees c x (c.freeze s.ranks.get) := by
  grind [Sees, isOuter, Context.freeze, Context.isOutermost]

/-- Records the repairs, if a witness assigns x. -/
@[inline] def State.repair (c : Context) (s : State) (x : Nat) (repairs : List Repair) : State :=
  { s with repairs := if c.isOutermost x then repairs ++ s.repairs else s.repairs }

/--
A step about the quantified variable x. The same player wins before and after it. If a witness
assigns x, then one that wins after the step wins before it once it is repaired, as `next` does.
-/
theorem State.repair_sound {old goal : Assignment → Prop} {repairs : List Repair}
    (next : Assignment → Assignment)
    (tracks : Tracks c drops { s.position c with goal := old })
    (mends : ∀ older (a : Assignment),
      mend (repairs ++ older) (a.under s.fixed.get) = mend older ((next a).under s.fixed.get))
    (same : ∀ ρ, s.Sees c x ρ → ρ x = s.ranks.get x → ∀ start, Wins ρ goal start ↔ Wins ρ old start)
    (existential : ∀ ρ, s.Sees c x ρ → ρ x = 0 → ¬ Universal (s.ranks.get x) →
      ∀ start, Wins ρ goal start → Wins ρ old (next start))
    (universal : ∀ ρ, s.Sees c x ρ → ρ x = 0 → Universal (s.ranks.get x) →
      ∀ start, Wins ρ old (next start) → Wins ρ goal start) :
    Tracks c drops { (s.repair c x repairs).position c with goal } := by
  have plain := same _ State.sees_self rfl
  have player (outermost : c.isOutermost x = true) : Universal (s.ranks.get x) ↔ Universal c.outermost := by
    have fits := tracks.ranks x
    simp only [position, beq_iff_eq.mp outermost] at fits
    omega
  have after (start) : c.WinsAfter { (s.repair c x repairs).position c with goal } start
      ↔ c.WinsAfter { s.position c with goal := old } (if c.isOutermost x then next start else start) := by
    cases outermost : c.isOutermost x <;> simp [Context.WinsAfter, position, repair, outermost, mends]
  refine ⟨tracks.ranks, fun counting d => ?_, fun off has => (exists_congr plain).mpr (tracks.model off has),
    fun deciding d off model => tracks.truth deciding d off ((exists_congr plain).mp model),
    fun outer kept d off start won => (after _).mpr (tracks.wins outer kept d off _ ?_),
    fun outer kept off start won => ?_⟩
  · rw [← tracks.value counting d]
    exact weightedSum_congr (fun _ _ => rfl) fun a _ => congrArg (_ * indicator ·) (propext (plain a))
  · split
    · exact existential _ State.sees_freeze (if_pos ‹_›) (by rw [player ‹_›]; omega) _ won
    · exact (same _ State.sees_freeze (if_neg ‹_›) _).mp won
  · have won := tracks.loses outer kept off _ ((after _).mp won)
    split at won
    · exact universal _ State.sees_freeze (if_pos ‹_›) ((player ‹_›).mpr outer) _ won
    · exact (same _ State.sees_freeze (if_neg ‹_›) _).mpr won

/-- The factors get weaker, but the existential player can make up for it by choosing x. -/
theorem State.weaken_sound {old goal : Assignment → Prop} {repairs : List Repair} (choose : Assignment → Bool)
    (tracks : Tracks c drops { s.position c with goal := old }) (existential : Existential (s.ranks.get x))
    (mends : ∀ older (a : Assignment),
      mend (repairs ++ older) (a.under s.fixed.get) = mend older ((a.set x (choose a)).under s.fixed.get))
    (depends : ∀ ρ, s.Sees c x ρ → DependsOn choose (ρ · ≤ ρ x))
    (weaker : ∀ a, old a → goal a) (back : ∀ a, goal a → old (a.set x (choose a))) :
    Tracks c drops { (s.repair c x repairs).position c with goal } :=
  State.repair_sound _ tracks mends
    (fun ρ sees rank _ => ⟨fun won => (won.choosing (by omega) (depends ρ sees) back).of_start (by grind),
      fun won => won.mono fun a _ => weaker a⟩)
    (fun ρ sees zero _ _ won => won.choosing (by omega) (depends ρ sees) back) (by omega)

end Sumcert
