import Sumcert.Rules.Determined

/-! `hoist`, which moves defined variables out to their inputs. -/

namespace Sumcert

variable {c : Context} {drops : Prop} {s s' : State} {i : Nat}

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
    ⟨(·.later (by simp only [hoisted]; grind)),
      forth (by simp +contextual [hoisted]) (by simp +contextual [hoisted])⟩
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
  have after := h.wins_iff (ρ := (hoisted c s d 0).rank) (by simp +contextual [hoisted])
      (by simp +contextual [hoisted])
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
    have := c.counting_of_rank (rank := s.ranks.get) took.tracks.ranks
        (took.taken.1.usable x (took.within x mem)).isVar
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
