import Sumcert.Rules.Rewrite
import Sumcert.Rules.Simplify

/-! `erase` with a literal, and `insert`: clauses and literals that are redundant by QRAT. -/

namespace Sumcert

variable {c : Context} {drops : Prop} {s s' : State} {i : Nat} {l : Lit} {clause : Clause}
  {marks marks' : Marks} {hints : List Int} {guards : List Clause}

/-- Tests that `base` follows from the factors wherever the guard of one of these is false. -/
def State.testGuards (c : Context) (s : State) (x : Nat) (base : Clause) (marks : Marks) (hints : List Int) :
    List Nat → Except String (Marks × List Clause)
  | [] => do
    require hints.isEmpty "a hint is left over"
    pure (marks, [])
  | k :: others => do
    let guard := (← s.clauseAt k).filter (s.isOuter c x ·.var)
    let resolvent := Clause.ofList (base ++ guard)
    let (marks, hints) ←
      (if resolvent.isTautology then pure (marks, hints) else s.follows marks resolvent hints)
    let (marks, guards) ← s.testGuards c x base marks hints others
    pure (marks, guard :: guards)

theorem State.testGuards_spec {x : Nat} {base : Clause} {ks : List Nat} (valid : s.Valid c)
    (h : s.testGuards c x base marks hints ks = .ok (marks', guards)) :
    s.Guards c x guards ∧ (∀ guard ∈ guards, (s.position c).Implies (base ++ guard))
      ∧ ∀ k ∈ ks, ∃ clause, (s.factors.get k).clause? = some clause ∧ ∃ guard ∈ guards, guard ⊆ clause := by
  induction ks generalizing marks marks' hints guards with
  | nil =>
    succeeds testGuards at h
    simp [← h.2.2, Guards]
  | cons k others ih =>
    succeeds testGuards at h
    obtain ⟨clause, found, _, _, follows, _, guards, later, -, rfl⟩ := h
    have found := State.clauseAt_ok.mp found
    have ⟨outer, implied, covered⟩ := ih later
    refine ⟨List.forall_mem_cons.mpr ⟨fun l has => ?_, outer⟩,
      List.forall_mem_cons.mpr ⟨fun a holds => ?_, implied⟩,
      List.forall_mem_cons.mpr ⟨⟨clause, found, _, .head _, List.filter_sublist.subset⟩, by grind⟩⟩
    · exact ⟨(List.mem_filter.mp has).2, (valid.usable_clause found l (List.mem_filter.mp has).1).inner⟩
    · rw [← Clause.clause_ofList]
      split at follows
      · exact Clause.of_isTautology ‹_› _
      · exact State.follows_sound follows a holds

/-- The literal that a witness takes where all guards hold. -/
@[inline] def State.preferred (s : State) (l : Lit) : Lit := if Universal (s.ranks.get l.var) then l.not else l

def State.qrat (c : Context) (s : State) (marks : Marks) (clause : Clause) (l : Lit) (hints : List Int) :
    Except String (Marks × List Clause) := do
  require (s.ranks.get l.var ≠ 0) s!"variable {l.var} is counted"
  require (s.fixed.get l.var = none) s!"variable {l.var} is fixed"
  s.testGuards c l.var (s.preferred l :: clause.filter (· != l)) marks hints (s.having l.not)

/-- Where all guards hold, l may be made true. Elsewhere the rest of the clause or the preferred literal is. -/
structure State.Qrat (c : Context) (s : State) (clause : Clause) (l : Lit) (guards : List Clause) : Prop where
  quantified : s.ranks.get l.var ≠ 0
  free : s.fixed.get l.var = none
  outer : s.Guards c l.var guards
  harmless : ∀ a, (s.position c).goal a → s.allHold guards a = true → (s.position c).goal (a.set l.var l.sign)
  needless : ∀ a, (s.position c).goal a → s.allHold guards a = false →
    (a.under s.fixed.get).clause (s.preferred l :: clause.filter (· != l)) = true

theorem State.qrat_spec (valid : s.Valid c) (h : s.qrat c marks clause l hints = .ok (marks', guards)) :
    s.Qrat c clause l guards := by
  succeeds qrat at h
  obtain ⟨quantified, free, h⟩ := h
  have ⟨outer, implied, covered⟩ := State.testGuards_spec valid h
  refine ⟨quantified, free, outer, fun a holds all k => ?_, fun a holds notAll => ?_⟩
  · by_cases has : (s.factors.get k).has l.not = true
    · obtain ⟨clause, found, guard, mem, within⟩ := covered k (State.mem_having.mpr has)
      rw [← outer.ignore a l.sign] at all
      have ⟨m, has, satisfied⟩ := Assignment.clause_iff.mp (List.all_eq_true.mp all guard mem)
      exact (Slot.holds_of_clause? found _ _).mpr (Assignment.clause_iff.mpr ⟨m, within has, satisfied⟩)
    · rw [a.set_under free]
      exact (valid.1 k).holds_set (by simpa using has) (holds k)
  · have ⟨guard, mem, fails⟩ := List.all_eq_false.mp notAll
    have either := implied guard mem a holds
    rw [Assignment.clause, List.any_append, Bool.or_eq_true] at either
    exact either.resolve_right fails

namespace State.Qrat

/-- The value of l's variable, once the preferred literal is taken where all guards hold. -/
def choice (s : State) (l : Lit) (guards : List Clause) (a : Assignment) : Bool :=
  if s.allHold guards a then (s.preferred l).sign else a l.var

theorem mends (h : s.Qrat c clause l guards) (older : List Repair) (a : Assignment) :
    mend ([(s.preferred l, guards)] ++ older) (a.under s.fixed.get)
      = mend older ((a.set l.var (choice s l guards a)).under s.fixed.get) := by
  have : (s.preferred l).var = l.var := by unfold preferred; split <;> simp
  cases all : guards.all (a.under s.fixed.get).clause <;>
    simp [mend, choice, allHold, all, this, a.set_under h.free]

theorem depends (h : s.Qrat c clause l guards) (ρ : Nat → Nat) (sees : s.Sees c l.var ρ) :
    DependsOn (choice s l guards) (ρ · ≤ ρ l.var) := fun a b same => by
  simp only [choice, h.outer.seen sees a b same, same l.var (Nat.le_refl _)]

theorem existential (h : s.Qrat c clause l guards) (mem : l ∈ clause) (mine : Existential (s.ranks.get l.var))
    (a : Assignment) (holds : (s.position c).goal a) :
    ((s.position c).and fun b => (b.under s.fixed.get).clause clause = true).goal
      (a.set l.var (choice s l guards a)) := by
  have preferred : s.preferred l = l := if_neg (by omega)
  cases all : s.allHold guards a <;> simp only [choice, all, preferred, if_true, reduceCtorEq, if_false]
  · have ⟨m, has, satisfied⟩ := Assignment.clause_iff.mp (h.needless a holds all)
    rw [Assignment.set_self]
    exact ⟨holds, Assignment.clause_iff.mpr ⟨m, by grind, satisfied⟩⟩
  · exact ⟨h.harmless a holds all, Assignment.clause_iff.mpr ⟨l, mem, by simp [Assignment.lit, h.free]⟩⟩

theorem universal (h : s.Qrat c clause l guards) (theirs : Universal (s.ranks.get l.var))
    (single : l.not ∉ clause)
    (a : Assignment) (holds : (s.position c).goal (a.set l.var (choice s l guards a)))
    (satisfied : ((a.set l.var (choice s l guards a)).under s.fixed.get).clause clause = true) :
    (s.position c).goal a ∧ (a.under s.fixed.get).clause (clause.filter (· != l)) = true := by
  have preferred : s.preferred l = l.not := if_pos theirs
  have other (m) (has : m ∈ clause) (same : m.var = l.var) : m = l := by
    rcases Lit.eq_or_eq_not same with rfl | rfl <;> simp_all
  have ⟨m, has, satisfied⟩ := Assignment.clause_iff.mp satisfied
  cases all : s.allHold guards a <;>
    simp only [choice, all, preferred, if_true, reduceCtorEq, if_false, Assignment.set_self] at holds satisfied
  · refine ⟨holds, ?_⟩
    by_cases same : m = l
    · simpa [Assignment.clause, preferred, same ▸ satisfied] using h.needless a holds all
    · exact Assignment.clause_iff.mpr ⟨m, by simp [has, same], satisfied⟩
  · have differs : m.var ≠ l.var := fun same => by simp [other m has same, Assignment.lit, h.free] at satisfied
    refine ⟨?_, Assignment.clause_iff.mpr ⟨m, by grind, by simpa [Assignment.lit, differs] using satisfied⟩⟩
    by_cases same : a l.var = l.sign
    · simpa [Assignment.set_of_eq same] using h.harmless _ holds (by rwa [h.outer.ignore])
    · rwa [Assignment.set_of_eq (by grind)] at holds

end State.Qrat

def State.erase (c : Context) (s : State) (marks : Marks) (i : Nat) (l : Lit) (hints : List Int) :
    Except String (Marks × State) := do
  let (clause, s) ← s.remove i
  require (l ∈ clause) s!"{l} is not in the clause"
  -- No factor is a tautology, but that is cheaper to test than to prove.
  require (l.not ∉ clause) "the clause is a tautology"
  let (marks, guards) ← s.qrat c marks clause l hints
  let repaired := s.repair c l.var [(s.preferred l, guards)]
  if Universal (repaired.ranks.get l.var) then pure (marks, ← repaired.putClause i (clause.filter (· != l)))
  else pure (marks, repaired)

theorem State.erase_sound (inv : Invariant c drops s) (h : s.erase c marks i l hints = .ok (marks', s')) :
    Invariant c drops s' := by
  succeeds erase at h
  obtain ⟨clause, s₁, removed, mem, single, _, guards, tested, h⟩ := h
  obtain ⟨_, same, valid, usable, before⟩ := State.remove_spec removed inv.1
  rw [show s.fixed = s₁.fixed from same ▸ rfl] at before
  rw [show s.summed = s₁.summed from same ▸ rfl] at usable
  have qrat := State.qrat_spec valid tested
  have tracks := before ▸ inv.2
  split at h <;> succeeds erase at h <;> rename_i player
  · obtain ⟨s', put, -, rfl⟩ := h
    have player : Universal (s₁.ranks.get l.var) := player
    obtain ⟨_, _, -, valid, after⟩ :=
      State.putClause_spec (c := c) put valid fun m has => usable m (List.mem_filter.mp has).1
    have forth {ρ start} (sees : s₁.Sees c l.var ρ) (theirs : ¬ Existential (ρ l.var)) :=
      (Wins.pretend (start := start)
        (goal := fun a => (s₁.position c).goal a ∧ (a.under s₁.fixed.get).clause clause = true) · theirs
        (qrat.depends ρ sees) fun a both => qrat.universal player single a both.1 both.2)
    refine ⟨valid, after ▸ State.repair_sound _ tracks qrat.mends (fun ρ sees rank start => ⟨fun won => ?_,
      fun won => forth sees (by omega) (won.of_start (by grind))⟩) (by omega)
      fun ρ sees zero _ _ => forth sees (by omega)⟩
    refine won.mono fun a _ ⟨others, holds⟩ => ⟨others, ?_⟩
    have ⟨m, has, satisfied⟩ := Assignment.clause_iff.mp holds
    exact Assignment.clause_iff.mpr ⟨m, (List.mem_filter.mp has).1, satisfied⟩
  · obtain ⟨-, rfl⟩ := h
    have player : Existential (s₁.ranks.get l.var) := by
      have : ¬ Universal (s₁.ranks.get l.var) := player
      have := qrat.quantified
      omega
    exact ⟨valid, State.weaken_sound _ tracks player qrat.mends qrat.depends (fun _ => And.left)
      (qrat.existential mem player)⟩

def State.insert (c : Context) (s : State) (marks : Marks) (l : Lit) (others : List Lit) (hints : List Int) :
    Except String (Marks × State) := do
  let clause := Clause.ofList (l :: others)
  require (!clause.isTautology) "the clause is a tautology"
  require (Existential (s.ranks.get l.var)) s!"variable {l.var} is not existential"
  let (marks, _) ← s.qrat c marks clause l hints
  require (∀ m ∈ clause, s.factors.occurs m.var) "a variable of the clause does not occur"
  pure (marks, ← s.add clause)

theorem State.insert_sound {others : List Lit} (inv : Invariant c drops s)
    (h : s.insert c marks l others hints = .ok (marks', s')) : Invariant c drops s' := by
  succeeds State.insert at h
  obtain ⟨-, player, _, guards, tested, occur, s', added, -, rfl⟩ := h
  have qrat := State.qrat_spec inv.1 tested
  obtain ⟨_, _, -, valid, after⟩ := State.putClause_spec added inv.1 fun m has => inv.1.usable (occur m has)
  have tracks := State.repair_sound (x := l.var) (repairs := []) (old := (s.position c).goal)
    (goal := fun a => (s.position c).goal a ∧ (a.under s.fixed.get).clause (Clause.ofList (l :: others)) = true)
    id inv.2 (fun _ _ => rfl)
    (fun ρ sees rank start => ⟨(·.mono fun _ _ => And.left), fun won =>
      (won.choosing (by omega) (qrat.depends ρ sees) (qrat.existential (by simp) player)).of_start (by grind)⟩)
    (fun _ _ _ _ _ won => won.mono fun _ _ => And.left) (by omega)
  simp only [State.repair, List.nil_append, ite_self] at tracks
  exact ⟨valid, after ▸ tracks⟩

end Sumcert
