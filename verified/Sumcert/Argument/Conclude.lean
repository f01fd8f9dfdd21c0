import Sumcert.Argument.Continue
import Sumcert.Argument.Unfold
import Sumcert.Plan.Take

/-! `conclude`, which ends an argument at a lemma that the winner can make false. -/

namespace Sumcert

variable {n : Nat} {c : Context} {s s' : State} {drops : Prop}

/-- Fixes the negation of each literal, in turn. -/
def falsify (fixed : Table (Option Bool) none) : Clause → Except String (Table (Option Bool) none)
  | [] => pure fixed
  | l :: rest => do
    require (fixed.get l.var = none) s!"variable {l.var} is fixed"
    falsify (fixed.set l.var (some !l.sign)) rest

theorem falsify_sound {fixed fixed' : Table (Option Bool) none} {clause : Clause}
    (h : falsify fixed clause = .ok fixed') :
    (∀ x value, fixed.get x = some value → fixed'.get x = some value) ∧
      ∀ l ∈ clause, fixed'.get l.var = some !l.sign := by
  induction clause generalizing fixed with
  | nil => cases h; simp
  | cons l rest ih =>
    succeeds falsify at h
    have ⟨kept, falsified⟩ := ih h.2
    simp only [Table.get_set] at kept
    exact ⟨by grind, List.forall_mem_cons.mpr ⟨kept _ _ (by simp), falsified⟩⟩

/-- The loser does not win a game in which the winner can make a lemma false. -/
theorem Argument.Holds.settles {A : Argument n} (holds : A.Holds c s) {clause : Clause}
    (mem : clause ∈ A.lemmas) (winners : ∀ l ∈ clause, A.IsWinners l.var) {π : Assignment}
    (falsified : ∀ l ∈ clause, π.lit l = false) {ρ : Nat → Nat}
    (views : c.Views s.eliminated s.ranks.get ρ) : Wins ρ (s.position c).goal π ↔ A.opposed = true := by
  refine Classical.byContradiction fun loses => ?_
  have ⟨σ, answers, lemmas⟩ := holds.lemmas ρ views π (by grind)
  have ⟨value, values⟩ := Graph.exists_values holds.valid answers.causal
  have ⟨l, mem, satisfied⟩ := Assignment.clause_iff.mp (lemmas clause mem value values π)
  have ⟨low, winners⟩ := winners l mem
  rw [holds.valid.rankOf low] at winners
  have := falsified l mem
  simp_all [Assignment.lit, values.inputs π _ low, answers.winner _ winners]

/-- When deciding, a position whose winner is known may be replaced by that result. -/
theorem Tracks.settled {p : Position} (h : Tracks c drops p) (deciding : c.Deciding) {result : Prop}
    {fixed : Nat → Option Bool} (more : ∀ x value, p.fixed x = some value → fixed x = some value)
    (depends : DependsOn p.goal (p.rank · ≠ 0))
    (known : ∀ ρ, c.Views p.eliminated p.rank ρ → ∀ start : Assignment,
      Wins ρ p.goal (start.under fixed) ↔ result) (product : Assignment → Int) :
    Tracks c drops { p with fixed, goal := fun _ => result, product } := by
  have constant (ρ : Nat → Nat) (start : Assignment) : Wins ρ (fun _ => result) start ↔ result :=
    ⟨fun wins => wins.play.elim fun _ => And.right, fun holds => .of_always fun _ _ => holds⟩
  have model : p.HasModel ↔ result := by
    rw [← known _ (c.views_self _ _) .allFalse]
    exact ⟨fun ⟨_, wins⟩ => wins.transfer depends (fun _ _ => rfl) (by grind),
      fun wins => ⟨_, wins⟩⟩
  have after (start : Assignment) : (start.under fixed).under p.fixed = start.under fixed := by
    funext x
    cases old : p.fixed x with
    | none => simp [old]
    | some value => simp [old, more x value old]
  refine ⟨h.ranks, fun counting => absurd deciding counting.not_deciding,
    fun off has => ⟨.allFalse, (constant ..).mpr (model.mp (h.model off has))⟩,
    fun _ d off ⟨_, wins⟩ => h.truth deciding d off (model.mpr ((constant ..).mp wins)),
    fun outer kept d off start wins => ?_, fun outer kept off start wins => (constant ..).mpr ?_⟩
  · have := h.wins outer kept d off _ ((known _ (c.views_freeze kept _) start).mpr ((constant ..).mp wins))
    simpa only [Context.WinsAfter, after] using this
  · refine (known _ (c.views_freeze kept _) start).mp (h.loses outer kept off _ ?_)
    simpa only [Context.WinsAfter, after] using wins

theorem Table.get_replicate {α : Type} {blank : α} (size i : Nat) :
    Table.get (blank := blank) ⟨Array.replicate size blank⟩ i = blank := by
  simp only [Table.get, Array.getD_eq_getD_getElem?, Array.getElem?_replicate]
  split <;> rfl

/-- No factor is live, and no number is free again. -/
def Factors.killAll (fs : Factors) : Factors where
  slots := ⟨Array.replicate fs.next .dead⟩
  complete := by simp [Table.get_replicate]

@[simp] theorem Factors.get_killAll (fs : Factors) (i : Nat) : fs.killAll.get i = .dead :=
  Table.get_replicate ..

def Argument.conclude (A : Argument n) (c : Context) (s : State) (k : Int) : Except String State := do
  let some clause := A.lemma? k | throw s!"{k} names no lemma"
  require (∀ l ∈ clause, A.IsWinners l.var) "the lemma has a vertex that is not a variable of the winner"
  let assumes := !clause.isEmpty
  require (assumes = true → c.Deciding) "a count cannot assume"
  let fixed ← falsify s.fixed clause
  let s := { s with
    fixed
    onlyTrue := s.onlyTrue || assumes && A.opposed
    onlyFalse := s.onlyFalse || assumes && !A.opposed }
  if A.opposed then pure { s with factors := s.factors.killAll } else s.add []

theorem Argument.conclude_sound {A : Argument n} {k : Int} (h : A.conclude c s k = .ok s')
    (invariant : Invariant c drops s) (holds : A.Holds c s) : Invariant c drops s' := by
  unfold conclude at h
  split at h
  case h_2 => cases h
  next clause named =>
  simp only [↓require_bind_ok, bind_ok] at h
  obtain ⟨winners, deciding, fixed, assumed, h⟩ := h
  obtain ⟨valid, tracks⟩ := invariant
  have ⟨more, falsified⟩ := falsify_sound assumed
  have known := @holds.settles _ _ _ _ clause (mem_of_lemma? named) winners
  have settled (deciding : c.Deciding) (product : Assignment → Int) :=
    (tracks.settled deciding more
      (valid.goal_dependsOn.mono fun x occurs => tracks.ranks.ne_zero deciding (valid.usable occurs).isVar)
      (fun ρ views start => known (fun l mem => by simp [Assignment.lit, falsified l mem]) views)
      product).flag (!clause.isEmpty && A.opposed) (!clause.isEmpty && !A.opposed) false
  split at h
  next opposes =>
    obtain rfl := pure_ok.mp h
    refine ⟨⟨by simp [Slot.Valid], valid.2⟩, ?_⟩
    simpa [State.position, Factors.holds, Slot.holds, opposes] using settled (holds.deciding opposes) _
  next unfolds =>
    have ⟨_, _, _, valid', position⟩ := State.putClause_spec (c := c) h valid nofun
    refine ⟨valid', position ▸ ?_⟩
    by_cases empty : clause = []
    · subst empty
      cases assumed
      have := tracks.regoal (fun _ => False) false fun ρ views start =>
        iff_of_false (fun wins => wins.play.elim fun _ => And.right)
          (mt (known nofun (by simpa [State.position] using views)).mp unfolds)
      simpa [State.position, Position.and, Assignment.clause] using this
    · simpa [State.position, Position.and, Assignment.clause, unfolds] using
        settled (deciding (by simpa using empty)) _

end Sumcert
