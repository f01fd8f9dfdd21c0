import Sumcert.Game.Fix
import Sumcert.Rules.Eliminate

/-! `discard` and `hoist`, which use a definition to take away its variables or to move them out. -/

namespace Sumcert

variable {c : Context} {drops : Prop} {s s' : State} {i : Nat}

@[inline] def Table.setAll {α : Type} {blank : α} (table : Table α blank) (xs : VarSet) (value : α) :
    Table α blank :=
  xs.toList.foldl (·.set · value) table

@[simp] theorem Table.get_setAll {α : Type} {blank : α} (table : Table α blank) (xs : VarSet) (value : α)
    (y : Nat) : (table.setAll xs value).get y = if y ∈ xs then value else table.get y := by
  simp only [setAll, ← VarSet.mem_toList]
  induction xs.toList generalizing table <;> grind [Table.get_set]

def State.topRank (s : State) (vars : VarSet) : Nat := (vars.toList.map s.ranks.get).max?.getD 0

theorem State.le_topRank {vars : VarSet} {x : Nat} (mem : x ∈ vars) : s.ranks.get x ≤ s.topRank vars :=
  List.le_max?_getD_of_mem (List.mem_map_of_mem mem)

/-- A definition, and the top rank of its inputs. -/
def State.takeDefinition (s : State) (i : Nat) : Except String (Factor × Nat × State) := do
  let (d, s) ← s.takeBoolean i
  require (d.defines.isEmpty = false) s!"factor {i} defines nothing"
  let top := s.topRank (d.ref.vars.without d.defines)
  require (∀ x ∈ d.defines.toList, ¬ Universal (s.ranks.get x)) "a defined variable is universal"
  require (∀ x ∈ d.defines.toList, top ≤ s.ranks.get x) "a defined variable is outside an input"
  pure (d, top, s)

/-- What is known once a definition has been taken. -/
structure TookDefinition (c : Context) (drops : Prop) (s : State) (d : Factor) (top : Nat) : Prop where
  valid : s.Valid c
  taken : d.Taken c s
  plain : d.integer = false
  within : ∀ x, x ∈ d.defines → x ∈ d.ref.vars
  defines : Defines (d.ref.value · = 1) d.defines
  tracks : Tracks c drops ((s.position c).and (d.ref.value · = 1))
  inputs : ∀ y, y ∈ d.ref.vars → y ∉ d.defines → s.ranks.get y ≤ top
  defined : ∀ x, x ∈ d.defines → ¬ Universal (s.ranks.get x) ∧ top ≤ s.ranks.get x

theorem State.takeDefinition_spec {d : Factor} {top : Nat} (h : s.takeDefinition i = .ok (d, top, s'))
    (inv : Invariant c drops s) : TookDefinition c drops s' d top := by
  succeeds takeDefinition at h
  obtain ⟨d, s', took, some, notUniversal, inner, rfl, rfl, rfl⟩ := h
  obtain ⟨_, _, -, valid, taken, plain, position⟩ := State.takeBoolean_spec took inv.1
  have ⟨_, within, defines⟩ := taken.1.defines some
  exact ⟨valid, taken, plain, within, defines, position ▸ inv.2,
    fun y mem off => State.le_topRank (by simp [mem, off]), fun x mem => ⟨notUniversal x mem, inner x mem⟩⟩

theorem TookDefinition.wins_iff {d : Factor} {top : Nat} (h : TookDefinition c drops s d top) {ρ : Nat → Nat}
    (inputs : ∀ y, y ∉ d.defines → ρ y ≤ s.ranks.get y)
    (defined : ∀ x, x ∈ d.defines → ¬ Universal (ρ x) ∧ top ≤ ρ x) (start : Assignment) :
    Wins ρ (fun a => (s.position c).goal a ∧ d.ref.value a = 1) start ↔
      Wins ρ (fun a => (s.position c).goal (h.defines.solve a)) start
        ∧ ∀ x, x ∈ d.defines → ρ x = 0 → h.defines.solve start x = start x :=
  h.defines.wins_iff (S := (· ∈ d.ref.vars)) (fun a b same => congrArg (· = 1) (d.ref.dependsOn a b same))
    (by have := h.inputs; grind) _ _

/-- Summing over variables that the others determine leaves one term. -/
theorem weightedSum_determined {w w' : Nat → Bool → Int} {g : Assignment → Int} {solve : Assignment → Assignment}
    {xs ys : List Nat} (nodup : xs.Nodup) (distinct : ys.Nodup)
    (free : ∀ y ∈ ys, y ∈ xs ∧ w y = (fun _ => 1) ∧ w' y = skipped
      ∧ ∀ (a : Assignment) v, g (a.set y v) = g a ∧ solve (a.set y v) = solve a)
    (others : ∀ y, y ∉ ys → w y = w' y) (a : Assignment) :
    weightedSum w (fun b => g b * indicator (∀ y ∈ ys, solve b y = b y)) xs a = weightedSum w' g xs a := by
  induction ys generalizing w with
  | nil => exact weightedSum_congr (fun y _ => others y nofun) (by simp [indicator_pos])
  | cons y rest ih =>
    have ⟨absent, distinct⟩ := List.nodup_cons.mp distinct
    have ⟨mem, ones, skips, same⟩ := free y (.head _)
    rw [← ih (w := fun z => if z = y then skipped else w z) distinct
      (fun z mem => by simpa [show z ≠ y by grind] using free z (.tail _ mem)) (by grind)]
    refine weightedSum_local nodup mem (by grind) (fun b => ?_) a
    have rest (v : Bool) : (∀ z ∈ rest, solve b z = b.set y v z) ↔ ∀ z ∈ rest, solve b z = b z := by grind
    simp only [ones, (same b _).1, (same b _).2, List.forall_mem_cons, rest]
    cases solve b y <;> simp [skipped, indicator_neg]

def State.discard (c : Context) (s : State) (i : Nat) : Except String State := do
  let (d, _, s) ← s.takeDefinition i
  require (∀ x ∈ d.defines.toList, s.factors.occurs x = false) "a defined variable occurs in another factor"
  require (∀ x ∈ d.defines.toList, c.weights.table.get x = none) "a defined variable is weighted"
  pure { s with
    summed := s.summed.setAll d.defines true
    eliminated := s.eliminated || d.defines.toList.any c.isOutermost }

theorem State.discard_sound (inv : Invariant c drops s) (h : s.discard c i = .ok s') : Invariant c drops s' := by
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
      (weightedSum_determined (ys := (d.defines.filter (s.ranks.get · == 0)).toList) (solve := took.defines.solve)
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
      · exact Position.weight_congr _ .rfl rfl (by simp [position, show y ∉ d.defines by simpa [zero] using off])
      · simp [Position.weight, position, zero]
  · refine (tracks.regoal (s.position c).goal (d.defines.toList.any c.isOutermost) fun ρ views start => ?_).summed _
      fun counting => absurd deciding counting.not_deciding
    have same (x) (mem : x ∈ d.defines) : ρ x = s.ranks.get x :=
      (views x).resolve_right fun ⟨_, off, outermost⟩ =>
        List.any_eq_false.mp (Bool.or_eq_false_iff.mp off).2 x mem outermost
    refine ((wins (fun y _ => by have seen := views y; simp only [position] at seen; omega) (fun x mem => same x mem ▸ took.defined x mem)
      start).trans (and_iff_left fun x mem zero => ?_)).symm
    exact absurd deciding (c.counting_of_rank tracks.ranks (took.taken.1.usable x (took.within x mem)).isVar
      ((same x mem).symm.trans zero)).not_deciding

def State.hoist (c : Context) (s : State) (i : Nat) : Except String State := do
  let (d, top, s) ← s.takeDefinition i
  let rank := if top % 2 = 0 ∧ (top > 0 ∨ c.Deciding) then top + 1 else top
  State.put { s with ranks := s.ranks.setAll d.defines rank } i d

/-- Choosing earlier is never a help. -/
theorem Wins.later {early late : Nat → Nat} {goal : Assignment → Prop} {start : Assignment}
    (won : Wins early goal start)
    (ranks : ∀ x, early x = late x ∨ Existential (early x) ∧ Existential (late x) ∧ early x ≤ late x) :
    Wins late goal start :=
  have ⟨σ, ⟨keeps, causal⟩, wins⟩ := won
  ⟨σ, ⟨fun π x other => keeps π x (by grind), fun π π' x same => causal π π' x fun y _ _ =>
    same y (by have := ranks x; have := ranks y; omega) (by have := ranks y; omega)⟩,
    fun π starts => wins π fun x zero => starts x (by have := ranks x; omega)⟩

namespace TookDefinition

variable {d : Factor} {top rank : Nat}

/-- Once the defined variables are put in, their ranks and starting values have no effect. -/
theorem transfer (h : TookDefinition c drops s d top) {ρ ρ' : Nat → Nat} {start start' : Assignment}
    (won : Wins ρ (fun a => (s.position c).goal (h.defines.solve a)) start)
    (ranks : ∀ x, x ∉ d.defines → ρ x = ρ' x) (starts : ∀ x, x ∉ d.defines → start x = start' x) :
    Wins ρ' (fun a => (s.position c).goal (h.defines.solve a)) start' :=
  won.transfer (fun _ _ same => congrArg _ (h.defines.solve_congr same)) ranks fun x off _ => starts x off

/-- The position with the definition, whose variables have moved to the given rank. -/
def hoisted (c : Context) (s : State) (d : Factor) (rank : Nat) : Position :=
  { (s.position c).and (d.ref.value · = 1) with rank := fun x => if x ∈ d.defines then rank else s.ranks.get x }

theorem hoist_existential (h : TookDefinition c drops s d top) (fit : c.RanksFit (hoisted c s d rank).rank)
    (existential : Existential rank) (inner : top ≤ rank) (outer : ∀ x, x ∈ d.defines → rank ≤ s.ranks.get x) :
    Tracks c drops (hoisted c s d rank) := by
  have old := h.tracks
  have defined := h.defined
  have forth {ρ ρ' : Nat → Nat} {start} (others : ∀ x, x ∉ d.defines → ρ x = ρ' x ∧ ρ x ≤ s.ranks.get x)
      (own : ∀ x, x ∈ d.defines → ρ x = s.ranks.get x ∧ ρ' x = rank)
      (won : Wins ρ (hoisted c s d rank).goal start) : Wins ρ' (hoisted c s d rank).goal start :=
    (h.wins_iff (by grind) (by grind) start).mpr
      ⟨h.transfer ((h.wins_iff (by grind) (by grind) start).mp won).1 (by grind) fun _ _ => rfl, by grind⟩
  have plain (start) : Wins (hoisted c s d rank).rank (hoisted c s d rank).goal start
      ↔ Wins s.ranks.get (hoisted c s d rank).goal start :=
    ⟨(·.later (by simp only [hoisted]; grind)), forth (by simp +contextual [hoisted]) (by simp +contextual [hoisted])⟩
  refine ⟨fit, fun counting proved => ?_, fun off has => (exists_congr plain).mpr (old.model off has),
    fun deciding proved off model => old.truth deciding proved off ((exists_congr plain).mp model),
    fun player kept proved off start won => old.wins player kept proved off start (won.later ?_),
    fun player kept off start won => forth ?_ (fun x mem => ?_) (old.loses player kept off start won)⟩
  · rw [← old.value counting proved]
    refine weightedSum_congr (fun x _ => ?_) fun a _ => by rw [Position.term, plain]; rfl
    have : (hoisted c s d rank).rank x ≠ 0 ↔ s.ranks.get x ≠ 0 := by simp only [hoisted]; grind
    simp only [Position.weight, this]
    rfl
  · simp only [Context.freeze, hoisted, State.position]; grind
  · simp only [Context.freeze, hoisted, State.position]; grind
  · have := old.ranks x
    simp only [Context.freeze, Context.isOutermost, hoisted, State.position] at this ⊢
    grind

theorem hoist_counted (h : TookDefinition c drops s d 0) (fit : c.RanksFit (hoisted c s d 0).rank)
    (counting : c.Counting) : Tracks c drops (hoisted c s d 0) := by
  have before := h.wins_iff (ρ := s.ranks.get) (fun _ _ => Nat.le_refl _) h.defined
  have after := h.wins_iff (ρ := (hoisted c s d 0).rank) (by simp +contextual [hoisted]) (by simp +contextual [hoisted])
  have others (x) (off : x ∉ d.defines) : s.ranks.get x = (hoisted c s d 0).rank x := by simp [hoisted, off]
  have own (x) (mem : x ∈ d.defines) : (hoisted c s d 0).rank x = 0 := by simp [hoisted, mem]
  refine h.tracks.counting counting fit ?_ fun ⟨start, won⟩ => ⟨h.defines.solve start, (after _).mpr
    ⟨h.transfer ((before _).mp won).1 others fun x off => (h.defines.solve_off start off).symm,
      fun x _ _ => by rw [h.defines.solve_self (h.defines.solves start)]⟩⟩
  refine .trans (weightedSum_congr (fun _ _ => rfl) fun a _ => ?_)
    (weightedSum_determined (ys := (d.defines.filter (s.ranks.get · != 0)).toList) (solve := h.defines.solve)
      c.problem.variables_nodup (VarSet.nodup _) (fun y mem => ?_) (fun y off => ?_) _)
  · have same : Wins (hoisted c s d 0).rank (hoisted c s d 0).goal a
        ↔ Wins s.ranks.get (hoisted c s d 0).goal a
          ∧ ∀ y ∈ (d.defines.filter (s.ranks.get · != 0)).toList, h.defines.solve a y = a y := by
      refine (after a).trans (.trans ?_ (and_congr_left' (before a).symm))
      have forth := (h.transfer (start := a) · others fun _ _ => rfl)
      have back := (h.transfer (start := a) · (fun x off => (others x off).symm) fun _ _ => rfl)
      simp only [VarSet.mem_toList, VarSet.mem_filter]
      grind
    have split (p q : Prop) : indicator (p ∧ q) = indicator p * indicator q := by grind [indicator]
    rw [Position.term, same, split, ← Int.mul_assoc]
    rfl
  · obtain ⟨mem, quantified⟩ : y ∈ d.defines ∧ s.ranks.get y ≠ 0 := by simpa using mem
    have usable := h.taken.1.usable y (h.within y mem)
    have unweighted := c.fit y (by have := h.tracks.ranks y; simp only [State.position] at this; omega)
    refine ⟨Problem.mem_variables.mpr usable.isVar, ?_, by simp [Position.weight, State.position, quantified],
      fun a v => ⟨?_, h.defines.solve_congr (by grind [SameOff])⟩⟩
    · simp [Position.weight, hoisted, State.position, mem, usable.unsummed, h.taken.2 y (h.within y mem),
        Weights.of, unweighted]
    · have product := h.valid.product_dependsOn.set (x := y) (by simp [quantified]) a v
      simp only [Position.term, product, wins_start_set (ρ := (s.position c).rank) quantified]
  · have : (hoisted c s d 0).rank y = s.ranks.get y := by
      simp only [VarSet.mem_toList, VarSet.mem_filter] at off
      grind
    simp only [Position.weight, this]
    rfl

end TookDefinition

theorem State.hoist_sound (inv : Invariant c drops s) (h : s.hoist c i = .ok s') : Invariant c drops s' := by
  succeeds hoist at h
  obtain ⟨d, top, s, took, put⟩ := h
  have took := State.takeDefinition_spec took inv
  have question := c.counting_or_deciding
  have notBoth := @Context.Counting.not_deciding c
  generalize chosen : (if top % 2 = 0 ∧ (top > 0 ∨ c.Deciding) then top + 1 else top) = rank at put
  have kind : Existential rank ∨ rank = 0 ∧ top = 0 ∧ c.Counting := by grind
  have lower (x) (mem : x ∈ d.defines) : rank ≤ s.ranks.get x := by
    have := took.defined x mem
    have := c.counting_of_rank (rank := s.ranks.get) took.tracks.ranks (took.taken.1.usable x (took.within x mem)).isVar
    grind
  have fit : c.RanksFit (TookDefinition.hoisted c s d rank).rank := fun x => by
    have := took.tracks.ranks x
    have := took.defined x
    have := lower x
    simp only [TookDefinition.hoisted, position] at *
    grind
  have falls (x) (zero : s.ranks.get x = 0) : (s.ranks.setAll d.defines rank).get x = 0 := by
    have := lower x
    grind [Table.get_setAll]
  refine State.put_invariant put ⟨fun k => (took.valid.1 k).mono falls fun _ _ => rfl, took.valid.2⟩
    ⟨Slot.Valid.mono (slot := .live d) took.taken.1 falls fun _ _ => rfl, took.taken.2⟩ ?_
  rw [Position.times_boolean _ took.plain]
  simp only [Position.and, position, funext (Table.get_setAll s.ranks d.defines rank)]
  rcases kind with existential | ⟨rfl, rfl, counting⟩
  · exact took.hoist_existential fit existential (by grind) lower
  · exact took.hoist_counted fit counting

end Sumcert
