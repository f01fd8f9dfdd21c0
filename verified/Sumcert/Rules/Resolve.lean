import Sumcert.Rules.Eliminate
import Sumcert.Rules.Rewrite

/-! `resolve`, which replaces the clauses of a variable by their resolvents. -/

namespace Sumcert

variable {c : Context} {drops : Prop} {s s' : State} {x : Nat} {l : Lit}

/-- A clause of the variable, without it. -/
structure Rest where
  lits : Clause
  /-- Whether the clause is in G, the gate that gives the variable its value. -/
  inGate : Bool

def Rest.gate (rests : List Rest) : List Clause := (rests.filter (·.inGate)).map (·.lits)

theorem Rest.mem_gate {rests : List Rest} {clause : Clause} :
    clause ∈ Rest.gate rests ↔ ∃ rest ∈ rests, rest.inGate = true ∧ rest.lits = clause := by
  simp [gate, and_assoc]

/-- Takes out clauses that have l. The tests of l cannot fail, but are cheaper to make than to prove. -/
def State.removeRests (s : State) (l : Lit) (inGate : Nat → Bool) : List Nat → Except String (List Rest × State)
  | [] => pure ([], s)
  | k :: others => do
    let (clause, s) ← s.remove k
    require (l ∈ clause ∧ l.not ∉ clause) s!"factor {k} does not have just one sign of {l}"
    let (rests, s) ← s.removeRests l inGate others
    pure (⟨clause.without l.var, inGate k⟩ :: rests, s)

theorem State.removeRests_spec {inGate : Nat → Bool} {ks : List Nat} {rests : List Rest}
    (h : s.removeRests l inGate ks = .ok (rests, s')) (valid : s.Valid c) :
    ∃ factors, s' = { s with factors } ∧ s'.Valid c
      ∧ (∀ rest ∈ rests, Usable c s.summed.get l.var
        ∧ ∀ m ∈ rest.lits, m.var ≠ l.var ∧ Usable c s.summed.get m.var)
      ∧ s.position c = (s'.position c).and fun a => ∀ rest ∈ rests,
        (a.under s.fixed.get) l.var = l.sign ∨ (a.under s.fixed.get).clause rest.lits = true := by
  induction ks generalizing s rests with
  | nil =>
    obtain ⟨rfl, rfl⟩ : [] = rests ∧ s = s' := by simpa [removeRests] using h
    exact ⟨_, rfl, valid, nofun, by simp [Position.and]⟩
  | cons k others ih =>
    succeeds removeRests at h
    obtain ⟨clause, s₁, removed, ⟨mem, single⟩, rests, s', later, rfl, rfl⟩ := h
    obtain ⟨_, rfl, valid, usable, first⟩ := State.remove_spec removed valid
    obtain ⟨_, rfl, valid, others, second⟩ := ih later valid
    refine ⟨_, rfl, valid, List.forall_mem_cons.mpr ⟨⟨usable l mem, by grind⟩, others⟩, ?_⟩
    have split (b : Assignment) :
        b.clause clause = true ↔ b l.var = l.sign ∨ b.clause (clause.without l.var) = true := by
      have := b.clause_set clause l.var (b l.var)
      rw [Assignment.set_self] at this
      refine this.trans (or_congr_left ?_)
      rcases Lit.eq_or_eq_not (Lit.var_of l.var (b l.var)) with is | is <;> have := congrArg Lit.sign is <;>
        simp only [is, mem, single] <;> grind
    rw [first, second]
    simp only [Position.and, split, List.forall_mem_cons]
    congr 1
    exact funext fun a => propext (by rw [and_assoc, and_comm (b := _ ∨ _)])

def State.addAll (s : State) (clauses : List Clause) : Except String State := clauses.foldlM State.add s

theorem State.addAll_spec {clauses : List Clause} (h : s.addAll clauses = .ok s') (valid : s.Valid c)
    (usable : ∀ clause ∈ clauses, ∀ l ∈ clause, Usable c s.summed.get l.var) :
    s'.Valid c ∧ s'.position c = (s.position c).and (s.allHold clauses · = true) := by
  induction clauses generalizing s with
  | nil => exact pure_ok.mp h ▸ ⟨valid, by simp [Position.and, allHold]⟩
  | cons clause rest ih =>
    rw [addAll, List.foldlM_cons] at h
    obtain ⟨s₁, added, later⟩ := bind_ok.mp h
    obtain ⟨_, _, rfl, valid, first⟩ := State.putClause_spec added valid (usable _ (.head _))
    have ⟨valid, second⟩ := ih later valid fun k mem => usable k (.tail _ mem)
    refine ⟨valid, ?_⟩
    rw [second, first]
    simp only [Position.and, allHold, List.all_cons, Bool.and_eq_true, and_assoc]

def resolvents (positive negative : List Rest) : List Clause :=
  positive.flatMap fun j =>
    ((negative.filter fun k => j.inGate || k.inGate).map fun k => Clause.ofList (j.lits ++ k.lits)).filter
      (!·.isTautology)

theorem mem_resolvents {positive negative : List Rest} {clause : Clause} :
    clause ∈ resolvents positive negative ↔ ∃ j ∈ positive, ∃ k ∈ negative, (j.inGate || k.inGate) = true
      ∧ Clause.ofList (j.lits ++ k.lits) = clause ∧ clause.isTautology = false := by
  simp only [resolvents, List.mem_flatMap, List.mem_filter, List.mem_map]
  grind

theorem all_resolvents (positive negative : List Rest) (b : Assignment) :
    (resolvents positive negative).all b.clause = true ↔ ∀ j ∈ positive, ∀ k ∈ negative,
      (j.inGate || k.inGate) = true → b.clause j.lits = true ∨ b.clause k.lits = true := by
  have joined (j k : Rest) : b.clause (Clause.ofList (j.lits ++ k.lits)) = true
      ↔ b.clause j.lits = true ∨ b.clause k.lits = true := by
    rw [Clause.clause_ofList]; simp only [Assignment.clause, List.any_append, Bool.or_eq_true]
  simp only [List.all_eq_true, mem_resolvents, ← joined]
  refine ⟨fun all j hj k hk gate => ?_, by grind⟩
  cases tautology : (Clause.ofList (j.lits ++ k.lits)).isTautology
  · exact all _ ⟨j, hj, k, hk, gate, rfl, tautology⟩
  · exact Clause.of_isTautology tautology b

/-- The clauses of x, as their rests give them. -/
def State.BothHold (s : State) (x : Nat) (positive negative : List Rest) (a : Assignment) : Prop :=
  (∀ j ∈ positive, a x = true ∨ (a.under s.fixed.get).clause j.lits = true)
    ∧ ∀ k ∈ negative, a x = false ∨ (a.under s.fixed.get).clause k.lits = true

/-- What is known once the clauses of x are out of the product. -/
structure State.Resolving (c : Context) (s : State) (x : Nat) (positive negative : List Rest) : Prop where
  valid : s.Valid c
  free : s.fixed.get x = none
  absent : s.factors.occurs x = false
  lacks : ∀ rest ∈ positive ++ negative, ∀ m ∈ rest.lits, m.var ≠ x
  outer : s.Guards c x (Rest.gate negative)

/-- Wherever the other factors hold, the gate leaves x at most one value. -/
def State.Determines (c : Context) (s : State) (positive negative : List Rest) : Prop :=
  ∀ a, (s.position c).goal a → ∃ rest ∈ positive ++ negative,
    rest.inGate = true ∧ (a.under s.fixed.get).clause rest.lits = false

namespace State.Resolving

variable {positive negative : List Rest}

theorem ignores (h : s.Resolving c x positive negative) {rest : Rest} (mem : rest ∈ positive ++ negative)
    (a : Assignment) (v : Bool) :
    ((a.set x v).under s.fixed.get).clause rest.lits = (a.under s.fixed.get).clause rest.lits :=
  clause_dependsOn _ _ _ fun _ ⟨m, has, is⟩ => by simp [← is, h.lacks rest mem m has]

theorem weaker (a : Assignment) (holds : (s.position c).goal a ∧ s.BothHold x positive negative a) :
    (s.position c).goal a ∧ s.allHold (resolvents positive negative) a = true :=
  ⟨holds.1, (all_resolvents ..).mpr fun j hj k hk _ => by have := holds.2.1 j hj; have := holds.2.2 k hk; grind⟩

theorem chosen (a : Assignment) : s.allHold (Rest.gate negative) a = true
    ↔ ∀ k ∈ negative, k.inGate = true → (a.under s.fixed.get).clause k.lits = true := by
  simp only [allHold, List.all_eq_true, Rest.mem_gate]
  grind

theorem back (h : s.Resolving c x positive negative)
    (gate : (∀ k ∈ negative, k.inGate = true) ∨ s.Determines c positive negative) (a : Assignment)
    (holds : (s.position c).goal a ∧ s.allHold (resolvents positive negative) a = true) :
    (s.position c).goal (a.set x (s.allHold (Rest.gate negative) a))
      ∧ s.BothHold x positive negative (a.set x (s.allHold (Rest.gate negative) a)) := by
  have resolved := (all_resolvents ..).mp holds.2
  have chosen := chosen (s := s) (negative := negative) a
  have gate := gate.imp_right (· a holds.1)
  refine ⟨(h.valid.goal_dependsOn.set (by simp [h.absent]) a _).mpr holds.1, fun j hj => ?_, fun k hk => ?_⟩
  · rw [h.ignores (List.mem_append_left _ hj)]
    grind
  · rw [h.ignores (List.mem_append_right _ hk)]
    grind

theorem mends (h : s.Resolving c x positive negative) (older : List Repair) (a : Assignment) :
    mend ([(.of x false, []), (.of x true, Rest.gate negative)] ++ older) (a.under s.fixed.get)
      = mend older ((a.set x (s.allHold (Rest.gate negative) a)).under s.fixed.get) := by
  have ignores : (Rest.gate negative).all ((a.under s.fixed.get).set x false).clause
      = s.allHold (Rest.gate negative) a :=
    a.set_under h.free false ▸ h.outer.ignore a false
  cases all : s.allHold (Rest.gate negative) a <;> simp [mend, ignores, all, a.set_under h.free]

/-- Of the two values of a counted x, only the one that the gate chooses can win. -/
theorem wins_counted (h : s.Resolving c x positive negative) (zero : s.ranks.get x = 0)
    (determines : s.Determines c positive negative) (a : Assignment) (v : Bool) :
    Wins s.ranks.get (fun b => (s.position c).goal b ∧ s.BothHold x positive negative b) (a.set x v)
      ↔ s.allHold (Rest.gate negative) a = v ∧ Wins s.ranks.get
        (fun b => (s.position c).goal b ∧ s.allHold (resolvents positive negative) b = true) a := by
  have depends := h.outer.seen State.sees_self
  have ignores : DependsOn (fun b => (s.position c).goal b ∧ s.allHold (resolvents positive negative) b = true)
      (· ≠ x) := fun b b' same => by
    obtain ⟨u, rfl⟩ : ∃ u, b' = b.set x u := ⟨b' x, funext (by grind)⟩
    simp only [h.valid.goal_dependsOn.set (x := x) (by simp [h.absent]), allHold, all_resolvents]
    have := fun rest mem => h.ignores (rest := rest) mem b u
    grind
  refine ⟨fun won => ⟨?_, (wins_set_iff ignores (by simp) a v).mp (won.mono fun b _ => weaker b)⟩, ?_⟩
  · obtain ⟨b, starts, holds, both⟩ := won.play
    rw [← h.outer.ignore a v, ← depends b _ fun y outer => starts y (by omega)]
    have value : b x = v := by simpa using starts x zero
    have := chosen (s := s) (negative := negative) b
    have := determines b holds
    grind [BothHold]
  · rintro ⟨rfl, won⟩
    exact won.choosing (by omega) depends (h.back (.inr determines))

end State.Resolving

/-- The side claim of a step that names a gate: not all the rests of its clauses hold. -/
def State.claimGate (s : State) (named : List Nat) (gate : List Clause) :
    Except String (List SideClaim × State) :=
  if named.isEmpty then pure ([], s) else do
    let all := Ref.ofClauses s.label gate
    require (all.vars.toList.length ≤ 64) "the named clauses have more than 64 variables"
    pure ([⟨all, .bottom⟩], s.made all)

theorem State.claimGate_spec {named : List Nat} {gate : List Clause} {claims : List SideClaim}
    (h : s.claimGate named gate = .ok (claims, s')) (holds : ∀ claim ∈ claims, claim.Holds) :
    ∃ label, s' = { s with label } ∧ (named.isEmpty = false → ∀ b : Assignment, gate.all b.clause = false) := by
  unfold claimGate at h
  split at h <;> succeeds claimGate at h
  · exact ⟨_, h.2.symm, by simp [*]⟩
  · obtain ⟨-, rfl, rfl⟩ := h
    refine ⟨_, rfl, fun _ b => bit_eq_zero.mp (holds _ (.head _) b ?_)⟩
    show (bit (gate.all b.clause) - 0).natAbs ≤ 2
    cases gate.all b.clause <;> decide

/-- Takes out the clauses of x. It also returns the named clauses that have neither sign of x. -/
def State.removeVar (s : State) (x : Nat) (named : List Nat) :
    Except String (List Rest × List Rest × List Clause × State) := do
  require (s.fixed.get x = none) s!"variable {x} is fixed"
  let withTrue := s.having (.of x true)
  let withFalse := s.having (.of x false)
  let inGate (k : Nat) := named.isEmpty || named.contains k
  let (positive, s) ← s.removeRests (.of x true) inGate withTrue
  let (negative, s) ← s.removeRests (.of x false) inGate withFalse
  let neither ← (named.filter fun k => !withTrue.contains k && !withFalse.contains k).mapM s.clauseAt
  -- These cannot fail, but are cheaper to test than to prove.
  require (s.factors.occurs x = false) s!"variable {x} still occurs"
  require (named.isEmpty → ∀ k ∈ negative, k.inGate) "a clause is not in the gate"
  pure (positive, negative, neither, s)

theorem State.mapM_clauseAt {ks : List Nat} {clauses : List Clause} (h : ks.mapM s.clauseAt = .ok clauses) :
    ∀ clause ∈ clauses, (s.position c).Implies clause := by
  induction ks generalizing clauses with
  | nil => simp_all
  | cons k rest ih =>
    simp only [List.mapM_cons, bind_ok, pure_ok, State.clauseAt_ok] at h
    obtain ⟨clause, found, others, later, rfl⟩ := h
    exact List.forall_mem_cons.mpr ⟨fun a holds => (Slot.holds_of_clause? found _ _).mp (holds k), ih later⟩

theorem State.removeVar_spec {named : List Nat} {positive negative : List Rest} {neither : List Clause}
    (h : s.removeVar x named = .ok (positive, negative, neither, s')) (valid : s.Valid c) :
    s'.Valid c ∧ s'.fixed.get x = none ∧ s'.factors.occurs x = false
      ∧ (named.isEmpty → ∀ k ∈ negative, k.inGate) ∧ (∀ clause ∈ neither, (s'.position c).Implies clause)
      ∧ (∀ rest ∈ positive ++ negative,
        Usable c s'.summed.get x ∧ ∀ m ∈ rest.lits, m.var ≠ x ∧ Usable c s'.summed.get m.var)
      ∧ s.position c = (s'.position c).and (s'.BothHold x positive negative) := by
  succeeds removeVar at h
  obtain ⟨free, positive, s₁, tookTrue, negative, s', tookFalse, neither, found, absent, all,
    rfl, rfl, rfl, rfl⟩ := h
  obtain ⟨_, rfl, valid, usableTrue, first⟩ := State.removeRests_spec tookTrue valid
  obtain ⟨_, rfl, valid, usableFalse, second⟩ := State.removeRests_spec tookFalse valid
  simp only [Lit.var_of, Lit.sign_of, Assignment.under_apply, free,
    Option.getD_none] at usableTrue usableFalse first second
  refine ⟨valid, free, absent, all, State.mapM_clauseAt found,
    List.forall_mem_append.mpr ⟨usableTrue, usableFalse⟩, ?_⟩
  rw [first, second]
  simp only [Position.and, BothHold]
  congr 1
  exact funext fun a => propext (by rw [and_assoc]; exact and_congr_right' and_comm)

def State.resolve (c : Context) (s : State) (x : Nat) (named : List Nat) :
    Except String (List SideClaim × State) := do
  let (positive, negative, neither, s) ← s.removeVar x named
  require (¬ Universal (s.ranks.get x)) s!"variable {x} is universal"
  require (s.ranks.get x = 0 → c.weights.table.get x = none) s!"variable {x} is weighted"
  require (s.ranks.get x = 0 → named.isEmpty = false) s!"the counted variable {x} needs a gate"
  let gate := Rest.gate (positive ++ negative) ++ neither
  let (claims, s) ← s.claimGate named gate
  require (∀ clause ∈ gate, ∀ l ∈ clause, s.isOuter c x l.var) s!"the gate has a variable inside {x}"
  let s := s.repair c x [(.of x false, []), (.of x true, Rest.gate negative)]
  pure (claims, ← State.addAll { s with summed := s.summed.set x true } (resolvents positive negative))

theorem State.Resolving.counted {positive negative : List Rest} {q : Position}
    (h : s.Resolving c x positive negative)
    (tracks : Tracks c drops ((s.position c).and (s.BothHold x positive negative))) (zero : s.ranks.get x = 0)
    (unweighted : c.weights.table.get x = none) (determines : s.Determines c positive negative)
    (usable : ∀ rest ∈ positive ++ negative, Usable c s.summed.get x) (isVar : c.problem.IsVar x)
    {repairs : List Repair}
    (is : q = { (s.position c).and (s.allHold (resolvents positive negative) · = true) with
      summed := (s.summed.set x true).get, repairs }) : Tracks c drops q := by
  subst is
  have wins := h.wins_counted zero determines
  refine tracks.counting (c.counting_of_rank tracks.ranks isVar zero) tracks.ranks ?_
    fun ⟨start, won⟩ => ⟨start, won.mono fun a _ => Resolving.weaker a⟩
  refine weightedSum_local (x := x) c.problem.variables_nodup (Problem.mem_variables.mpr isVar)
    (fun y other => ?_) (fun a => ?_) _
  · exact Position.weight_congr _ .rfl rfl (by simp [position, other])
  have wins := wins (a.set x false)
  have product := h.valid.product_dependsOn.set (x := x) (by simp [h.absent]) a
  simp only [Assignment.set_set, position] at wins product
  simp only [Position.term, position, wins, product]
  by_cases won : Wins s.ranks.get (fun b => s.factors.holds c.problem (b.under s.fixed.get)
      ∧ s.allHold (resolvents positive negative) b = true) (a.set x false)
  · obtain ⟨b, -, holds, -⟩ := won.play
    obtain ⟨rest, mem, -⟩ := determines b holds
    cases s.allHold (Rest.gate negative) (a.set x false) <;>
      simp [Position.weight, skipped, zero, (usable rest mem).unsummed, h.free, Weights.of, unweighted,
        indicator_neg]
  · simp [won, indicator_neg, Position.weight, skipped]

theorem State.resolve_sound {named : List Nat} {claims : List SideClaim} (isVar : c.problem.IsVar x)
    (inv : Invariant c drops s) (h : s.resolve c x named = .ok (claims, s'))
    (holds : ∀ claim ∈ claims, claim.Holds) :
    Invariant c drops s' := by
  succeeds resolve at h
  obtain ⟨positive, negative, neither, s₁, removed, notUniversal, unweighted, needsGate, claims, s₂, claimed,
    outer, s', added, rfl, rfl⟩ := h
  have ⟨valid, free, absent, whole, implied, usable, before⟩ := State.removeVar_spec removed inv.1
  obtain ⟨label, rfl, refuted⟩ := State.claimGate_spec claimed holds
  have resolving : s₁.Resolving c x positive negative := by
    refine ⟨valid, free, absent, fun rest mem m has => ((usable rest mem).2 m has).1, fun guard mem m has => ?_⟩
    obtain ⟨rest, own, inGate, rfl⟩ := Rest.mem_gate.mp mem
    have mem := List.mem_append_right positive own
    exact ⟨outer _ (List.mem_append_left _ (Rest.mem_gate.mpr ⟨rest, mem, inGate, rfl⟩)) m has,
      ((usable rest mem).2 m has).2.inner⟩
  have determines (named : named.isEmpty = false) : s₁.Determines c positive negative := fun a reached => by
    obtain ⟨clause, mem, fails⟩ := List.all_eq_false.mp (refuted named (a.under s₁.fixed.get))
    obtain ⟨rest, own, inGate, rfl⟩ :=
      Rest.mem_gate.mp ((List.mem_append.mp mem).resolve_right fun mem => fails (implied clause mem a reached))
    exact ⟨rest, own, inGate, by simpa using fails⟩
  have ⟨valid, after⟩ := State.addAll_spec (c := c) added
    (valid.markSummed (summed := s₁.summed.set x true) (by grind [Table.get_set])) fun clause mem m has => by
      obtain ⟨j, hj, k, hk, -, rfl, -⟩ := mem_resolvents.mp mem
      have ⟨other, old⟩ : m.var ≠ x ∧ Usable c s₁.summed.get m.var := by
        rcases List.mem_append.mp (Clause.mem_ofList.mp has) with has | has
        · exact (usable j (List.mem_append_left _ hj)).2 m has
        · exact (usable k (List.mem_append_right _ hk)).2 m has
      exact ⟨old.isVar, by simp [repair, other, old.unsummed], old.inner⟩
  have tracks := before ▸ inv.2
  refine ⟨valid, ?_⟩
  by_cases zero : s₁.ranks.get x = 0
  · exact resolving.counted tracks zero (unweighted zero) (determines (needsGate zero))
      (fun rest mem => (usable rest mem).1) isVar after
  · rw [after]
    exact (State.weaken_sound _ tracks (by omega) resolving.mends
      (fun _ => resolving.outer.seen) Resolving.weaker
      (resolving.back (by cases h : named.isEmpty; exact .inr (determines h); exact .inl (whole h)))).summed
      (s₁.summed.set x true).get fun _ y rank => by
        simp [position, repair, show y ≠ x from fun same => zero (same ▸ rank)]

end Sumcert
