import Std.Data.HashSet
import Sumcert.Argument.Formula
import Sumcert.Argument.State

/-! `unfold` and `oppose`, which begin an argument. -/

namespace Sumcert

variable {c : Context} {s s' : State}

/-- The definition that factor k is. -/
def State.definition (s : State) (k : Nat) : Except String Definition := do
  let .live f := s.factors.get k | throw s!"factor {k} does not define one variable"
  let [x] := f.defines.toList | throw s!"factor {k} does not define one variable"
  require (s.fixed.get x = none) s!"variable {x} is fixed"
  require (¬ Universal (s.ranks.get x)) s!"variable {x} is universal"
  require (∀ y ∈ f.ref.vars.toList, s.ranks.get y ≤ s.ranks.get x) s!"an input outranks variable {x}"
  pure ⟨x, f.ref⟩

structure Definition.Legal (d : Definition) (c : Context) (s : State) : Prop where
  determines : d.Determines
  isVar : c.problem.IsVar d.x
  unfixed : s.fixed.get d.x = none
  notUniversal : ¬ Universal (s.ranks.get d.x)
  innermost : ∀ y ∈ d.ref.vars, s.ranks.get y ≤ s.ranks.get d.x

theorem Definition.determines_of_defines {d : Definition} {X : VarSet} (only : ∀ y, y ∈ X ↔ y = d.x)
    (defines : Defines (d.ref.value · = 1) X) : d.Determines := by
  intro b
  have ⟨solution, same, solves⟩ := defines.solvable b
  have holds (v : Bool) : d.ref.value (b.set d.x v) = 1 ↔ v = solution d.x := by
    refine ⟨fun h => ?_, fun h => ?_⟩
    · simp [← defines.unique (b.set d.x v) solution (by grind [SameOff]) h solves]
    · rwa [show b.set d.x v = solution from funext (by grind [SameOff])]
  have := holds (b d.x)
  have := holds true
  grind [result, Assignment.set_self]

theorem State.definition_sound {k : Nat} {d : Definition} (valid : s.Valid c) (h : s.definition k = .ok d) :
    d.Legal c s ∧ ∀ a, (s.factors.get k).holds c.problem a ↔ d.ref.value a = 1 := by
  have slot := valid.1 k
  unfold State.definition at h
  split at h
  case h_2 => cases h
  next f live =>
  split at h
  case h_2 => cases h
  next x one =>
  simp only [↓require_bind_ok, pure_ok] at h
  obtain ⟨unfixed, notUniversal, innermost, rfl⟩ := h
  rw [live] at slot ⊢
  have only (y : Nat) : y ∈ f.defines ↔ y = x := by simp [← VarSet.mem_toList, one]
  have ⟨plain, within, defines⟩ := Factor.Valid.defines slot (by simp [VarSet.isEmpty, one])
  have usable := Factor.Valid.usable slot x (within x ((only x).mpr rfl))
  exact ⟨⟨Definition.determines_of_defines only defines, usable.isVar, unfixed, notUniversal, innermost⟩,
    by simp [Slot.holds, Factor.holds, plain]⟩

/-- The definitions that a step names. `used` has the variables of the earlier ones. -/
def State.definitions (s : State) (used : Std.HashSet Nat) : List Nat → Except String (List Definition)
  | [] => pure []
  | k :: rest => do
    let d ← s.definition k
    require (d.x ∉ used) s!"variable {d.x} is in an earlier definition"
    let later ← s.definitions (used.insertMany d.ref.vars.toList) rest
    pure (d :: later)

theorem State.definitions_sound {used : Std.HashSet Nat} {ks : List Nat} {ds : List Definition}
    (valid : s.Valid c) (h : s.definitions used ks = .ok ds) :
    (∀ d ∈ ds, d.Legal c s ∧ d.x ∉ used) ∧ ds.Pairwise (fun d later => later.x ∉ d.ref.vars) ∧
      ∀ a, (∀ k ∈ ks, (s.factors.get k).holds c.problem a) ↔ ∀ d ∈ ds, d.ref.value a = 1 := by
  induction ks generalizing used ds with
  | nil => cases h; simp
  | cons k rest ih =>
    succeeds State.definitions at h
    obtain ⟨d, first, unused, later, others, rfl⟩ := h
    have ⟨legal, means⟩ := State.definition_sound valid first
    have ⟨all, acyclic, mean⟩ := ih others
    simp only [Std.HashSet.mem_insertMany_list, List.contains_iff_mem, VarSet.mem_toList, not_or] at all
    exact ⟨by grind, List.pairwise_cons.mpr ⟨by grind, acyclic⟩, by simp [means, mean]⟩

/-- The live factors that are not named, by ascending number. -/
def Factors.others (fs : Factors) (named : List Nat) : List Slot :=
  let named := Std.HashSet.ofList named
  ((List.range fs.next).filter fun i => !(fs.get i).isDead && !named.contains i).map fs.get

theorem Factors.holds_others (fs : Factors) (named : List Nat) (P : Problem) (a : Assignment) :
    fs.holds P a ↔
      (∀ slot ∈ fs.others named, slot.holds P a) ∧ ∀ k ∈ named, (fs.get k).holds P a := by
  simp only [others, List.forall_mem_map]
  refine ⟨fun all => ⟨fun i _ => all i, fun k _ => all _⟩, fun ⟨others, listed⟩ i => ?_⟩
  by_cases dead : fs.get i = .dead
  · simp [dead, Slot.holds]
  have : i < fs.next := Nat.lt_of_not_le (mt get_of_next_le dead)
  have : (fs.get i).isDead = false := Bool.eq_false_iff.mpr (mt Slot.isDead_iff.mp dead)
  by_cases mem : i ∈ named
  · exact listed i mem
  · exact others i (by simp_all)

/-- `unfold`, or `oppose` if `opposed`. -/
def State.unfold (s : State) (c : Context) (opposed : Bool) (named : List Nat) :
    Except String (Argument c.problem.n × State) := do
  require (opposed = true → c.Deciding) "a count cannot be opposed"
  let ds ← s.definitions {} named
  let (graph, product) ← Graph.ofFormula c.problem s.ranks.get s.fixed.get ds (s.factors.others named)
  let first := [if opposed then product.not else product]
  pure (Argument.stateVertices { graph, opposed, lemmas := #[first], stated := 0 },
    { s with eliminated := s.eliminated || ds.any (c.isOutermost ·.x) })

/-- A winning strategy of the loser, as a function of all plays. -/
theorem exists_answers {rank ρ : Nat → Nat} {opposed : Bool} {goal : Assignment → Prop} {start : Assignment}
    {n : Nat} (finite : ∀ x, n < x → rank x = 0) (view : ∀ x, ρ x = rank x ∨ ρ x = 0)
    (loses : Wins ρ goal start ↔ opposed = false) :
    ∃ σ, Answers rank ρ opposed start σ ∧ ∀ π, goal (σ π) ↔ opposed = false := by
  have ⟨τ, ⟨keeps, causal⟩, wins⟩ : ∃ τ, IsStrategy ρ (Wants (!opposed)) τ ∧
      ∀ π, StartsAs ρ start π → (goal (τ π) ↔ opposed = false) := by
    cases opposed
    · simpa [Wins] using loses
    · simpa [Spoils] using (spoils_iff_not_wins (n := n) (by grind)).mpr (mt loses.mp nofun)
  refine ⟨fun π => τ fun x => if ρ x = 0 then start x else π x,
    ⟨fun x π π' same => causal _ _ x (by grind), fun x winners π => keeps _ x ?_⟩,
    fun π => wins _ (by grind [StartsAs])⟩
  have := view x
  grind [Wants]

theorem Context.RanksFit.finite {rank : Nat → Nat} (h : c.RanksFit rank) (x : Nat)
    (beyond : c.problem.n < x) : rank x = 0 := by
  have := h x
  have := @Problem.isVar_of_rank c.problem x
  omega

theorem Context.RanksFit.ne_zero {rank : Nat → Nat} (h : c.RanksFit rank) (deciding : c.Deciding) {x : Nat}
    (isVar : c.problem.IsVar x) : rank x ≠ 0 := by
  have := h x
  have := c.valid.1 deciding x (Problem.mem_variables.mpr isVar)
  grind

theorem State.unfold_sound {drops : Prop} {opposed : Bool} {named : List Nat} {A : Argument c.problem.n}
    (h : s.unfold c opposed named = .ok (A, s')) (invariant : Invariant c drops s) :
    Invariant c drops s' ∧ A.Holds c s' := by
  succeeds State.unfold at h
  obtain ⟨deciding, ds, found, g, product, written, rfl, rfl⟩ := h
  obtain ⟨valid, tracks⟩ := invariant
  have ⟨legal, acyclic, definitions⟩ := State.definitions_sound valid found
  have ⟨graphValid, means⟩ := Graph.ofFormula_sound c.valid written
  have determine (d) (mem : d ∈ ds) := (legal d mem).1.determines
  refine ⟨⟨valid, by simpa [State.position] using tracks.flag false false (ds.any (c.isOutermost ·.x))⟩,
    .stateVertices ⟨graphValid, deciding, fun ρ views start loses => ?_⟩⟩
  let rest (b : Assignment) := ∀ slot ∈ s.factors.others named, slot.holds c.problem b
  simp only [State.position, s.factors.holds_others named, definitions] at loses
  have loses :
      Wins ρ (fun b => rest (Definition.expand ds (b.under s.fixed.get))) start ↔ opposed = false := by
    refine ⟨fun wins => Bool.eq_false_iff.mpr fun opposes => ?_, fun unfolds => ?_⟩
    · have kept (d) (mem : d ∈ ds) : ρ d.x = s.ranks.get d.x := by have := views d.x; grind
      refine absurd (loses.mp (Definition.wins_of_expand determine acyclic ?_ ?_ wins)) (by simp [opposes])
      · intro d mem y input
        have := (legal d mem).1.innermost y input
        have := views y
        grind
      · intro d mem
        have ⟨_, isVar, unfixed, _, _⟩ := (legal d mem).1
        have : s.ranks.get d.x ≠ 0 := tracks.ranks.ne_zero (deciding opposes) isVar
        exact ⟨by grind, unfixed⟩
    · exact (loses.mpr unfolds).mono fun b _ holds => by
        rw [Definition.expand_of_holds determine holds.2]
        exact holds.1
  have ⟨σ, answers, result⟩ :=
    exists_answers tracks.ranks.finite (fun x => (views x).imp_right And.left) loses
  refine ⟨σ, answers, fun clause mem value values π => ?_⟩
  have := (means (value π) (σ π) (values.fits π) (values.inputs π)).trans (result π)
  rw [Array.mem_singleton.mp mem]
  cases opposed <;> simpa [Assignment.clause] using this

end Sumcert
