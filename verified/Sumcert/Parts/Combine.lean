import Sumcert.Parts.Winning
import Sumcert.Proof.Finding

/-! From the findings of the parts to that of the whole. -/

namespace Sumcert

structure Part where
  cube : List Lit
  finding : Finding

def Part.Holds (part : Part) (P : Problem) (W : Weights) : Prop := part.finding.Holds (P.under part.cube) W

variable {P : Problem} {W : Weights} {cubes : List (List Lit)} {parts : List Part} {T : Int} {f : Finding}

/-! ## Counting -/

theorem quantify_and {rank : Nat → Nat} {f g : Assignment → Bool} {xs : List Nat}
    (outside : DependsOn g (· ∉ xs)) (a : Assignment) :
    quantify rank (fun b => g b && f b) xs a = (g a && quantify rank f xs a) := by
  induction xs generalizing a with
  | nil => rfl
  | cons x rest ih =>
    simp only [quantify, ih (outside.mono (by grind)), outside.set (x := x) (by simp)]
    cases g a <;> simp

theorem Problem.isTrue_under_count {cube : List Lit} (counted : ∀ l ∈ cube, P.rank l.var = 0)
    (a : Assignment) : (P.under cube).isTrue a = (cube.all a.lit && P.isTrue a) := by
  have ranks : (P.under cube).rank = P.rank := funext fun x => by grind [rank_under]
  rw [isTrue, quantified, variables, n_under, ranks, funext holds_under]
  refine quantify_and (g := fun b => cube.all b.lit) (fun a b same => ?_) a
  have (l) (mem : l ∈ cube) : a.lit l = b.lit l := by
    rw [Assignment.lit, same l.var (by simp [counted l mem]), Assignment.lit]
  grind

theorem Problem.totalOf_cubes (g : Assignment → Bool) :
    (cubes.map fun cube => P.totalOf W.of fun a => cube.all a.lit && g a).sum
      = weightedSum W.of (fun a => obeyed cubes a * bit (g a)) P.counted .allFalse := by
  induction cubes with
  | nil => exact (weightedSum_zero (by simp [obeyed])).symm
  | cons cube rest ih =>
    rw [List.map_cons, List.sum_cons, ih, totalOf]
    have linear (f g : Assignment → Int) :=
      weightedSum_linear (w := W.of) (xs := P.counted) (f := f) (g := g) 1 1
    simp only [Int.one_mul] at linear
    rw [← linear]
    refine weightedSum_congr (fun _ _ => rfl) fun a _ => ?_
    simp only [obeyed, List.countP_cons]
    cases cube.all a.lit <;> cases g a <;> simp <;> omega

theorem Problem.IsSplit.isTrue_under (split : P.IsSplit cubes) (counts : P.question = .count)
    {cube : List Lit} (mem : cube ∈ cubes) (a : Assignment) :
    (P.under cube).isTrue a = (cube.all a.lit && P.isTrue a) :=
  isTrue_under_count (by simpa [Problem.outermost, counts] using split.outermost cube mem) a

/-- The totals of the leaves add up, also over just the models in which `g` is true. -/
theorem Problem.IsSplit.add_up (split : P.IsSplit cubes) (counts : P.question = .count)
    (g : Assignment → Bool) :
    (cubes.map fun cube => (P.under cube).totalOf W.of fun a => (P.under cube).isTrue a && g a).sum
      = P.totalOf W.of fun a => P.isTrue a && g a := by
  have sum := P.totalOf_cubes (W := W) (cubes := cubes) fun a => P.isTrue a && g a
  simp only [split.once, Int.natCast_one, Int.one_mul] at sum
  refine Eq.trans (congrArg _ (List.map_congr_left fun cube mem => ?_)) sum
  simp only [totalOf, counted_under, split.isTrue_under counts mem, Bool.and_assoc]

def addMarginals (P : Problem) : List Part → Option (List Int)
  | [] => some (P.counted.map fun _ => 0)
  | part :: rest => do List.zipWith (· + ·) (← part.finding.marginals) (← addMarginals P rest)

theorem addMarginals_eq {all : List Int} (hold : ∀ part ∈ parts, part.Holds P W)
    (added : addMarginals P parts = some all) :
    all = P.counted.map fun x => ((parts.map Part.cube).map fun cube =>
      (P.under cube).totalOf W.of fun a => (P.under cube).isTrue a && a x).sum := by
  induction parts generalizing all with
  | nil => simpa [addMarginals] using added.symm
  | cons part rest ih =>
    simp only [addMarginals, Option.bind_eq_bind, Option.bind_eq_some_iff, Option.some.injEq] at added
    obtain ⟨first, stated, others, added, rfl⟩ := added
    rw [(hold part (.head _)).marginals first stated, ih (fun p mem => hold p (.tail _ mem)) added]
    simp

def addCounts (P : Problem) (T : Int) (parts : List Part) : Except String Finding := do
  require ((parts.map (·.finding.total)).sum = T)
    "false claim: the counts of the parts do not add up to the answer"
  return {
    total := T
    hasModel :=
      if ∃ part ∈ parts, part.finding.hasModel = some true then some true
      else if ∀ part ∈ parts, part.finding.hasModel = some false then some false
      else none
    witness := none
    marginals := addMarginals P parts }

theorem addCounts_sound (split : P.IsSplit (parts.map Part.cube)) (counts : P.question = .count)
    (hold : ∀ part ∈ parts, part.Holds P W) (ok : addCounts P T parts = .ok f) : f.Holds P W := by
  simp only [addCounts, bind_ok, require_ok, pure_ok, exists_const] at ok
  obtain ⟨rfl, rfl⟩ := ok
  refine ⟨?_, fun has stated => ?_, nofun, fun all added => ?_⟩
  · have sum := split.add_up (W := W) counts fun _ => true
    simp only [Bool.and_true, List.map_map] at sum
    exact (congrArg _ (List.map_congr_left fun part mem => (hold part mem).total)).trans sum
  · have under (part) (mem : part ∈ parts) := split.isTrue_under counts (List.mem_map_of_mem mem)
    dsimp only at stated
    split at stated
    next found =>
      have ⟨part, mem, says⟩ := found
      have ⟨a, model⟩ := ((hold part mem).hasModel _ says).mp rfl
      have := under part mem a
      grind
    next =>
      obtain ⟨none, ⟨⟩⟩ := Option.ite_none_right_eq_some.mp stated
      refine ⟨nofun, fun ⟨a, model⟩ => ?_⟩
      have ⟨_, listed, obeys⟩ := split.covers a
      obtain ⟨part, mem, rfl⟩ := List.mem_map.mp listed
      exact ((hold part mem).hasModel _ (none part mem)).mpr ⟨a, by rw [under part mem, obeys, model]; rfl⟩
  · simp only [addMarginals_eq hold added, split.add_up counts]

/-! ## Deciding -/

theorem Problem.totalOf_nothing (nothing : P.counted = []) (g : Assignment → Bool) :
    P.totalOf W.of g = bit (g .allFalse) := by
  rw [totalOf, nothing, weightedSum]

/-- The header claims a win for the player of the outermost rank. -/
def Problem.ClaimsWin (P : Problem) (T : Int) : Prop :=
  P.question = .decide ∧ (Existential P.outermost ↔ T = 1)

instance : Decidable (P.ClaimsWin T) := by unfold Problem.ClaimsWin; infer_instance

/-- The leaves that have a part. -/
def Problem.needed (P : Problem) (T : Int) (cubes : List (List Lit)) : List (List Lit) :=
  if P.ClaimsWin T then cubes.take 1 else cubes

def joinWitness (P : Problem) (T : Int) (parts : List Part) : Option (List Lit) := do
  guard (P.ClaimsWin T)
  let part ← parts.head?
  let witness := sortLits (part.cube ++ (← part.finding.witness))
  -- A part's witness never contradicts its cube.
  guard (VarSet.isAscending (witness.map Lit.var))
  return witness

/-- The finding of the whole, once each part that is needed has the total T. -/
def joinVerdicts (P : Problem) (W : Weights) (T : Int) (parts : List Part) : Finding :=
  { total := T, hasModel := hasModel P W T false, witness := joinWitness P T parts, marginals := none }

theorem joinVerdicts_sound (valid : P.Valid) (split : P.IsSplit cubes) (decides : P.question = .decide)
    (boolean : T = 0 ∨ T = 1) (needed : parts.map Part.cube = P.needed T cubes)
    (hold : ∀ part ∈ parts, part.Holds P W) (same : ∀ part ∈ parts, part.finding.total = T) :
    (joinVerdicts P W T parts).Holds P W := by
  unfold joinVerdicts
  have nothing := valid.nothing_counted decides
  have played := split.played decides
  have among {part} (mem : part ∈ parts) : part.cube ∈ cubes := by
    have := needed ▸ List.mem_map_of_mem (f := Part.cube) mem
    grind [Problem.needed, List.mem_of_mem_take]
  have verdict {cube} (listed : cube ∈ P.needed T cubes) : P.isTrueWith cube = decide (T = 1) := by
    obtain ⟨part, mem, rfl⟩ := List.mem_map.mp (needed ▸ listed)
    have total := (hold part mem).total
    rw [same part mem, Problem.totalOf_nothing (by simpa), Problem.isTrue_under_decide
      (split.consistent _ (among mem)) fun l h => split.outermost _ (among mem) l h ▸ played] at total
    grind [bit]
  have mine {cube} (claims : P.ClaimsWin T) (mem : cube ∈ cubes) (l) (h : l ∈ cube) :
      Wants (T = 1) (P.rank l.var) := by
    grind [split.outermost cube mem l h, Wants, Problem.ClaimsWin]
  have truth : P.isTrue .allFalse = decide (T = 1) := by
    by_cases claims : P.ClaimsWin T
    · obtain _ | ⟨cube, _⟩ := cubes
      · simpa using split.covers .allFalse
      · exact Problem.isTrue_of_with (mine claims (.head _)) (verdict (by simp [Problem.needed, claims]))
    · refine Classical.byContradiction fun wrong => ?_
      have ⟨cube, mem, wins⟩ := split.wins_with_cube valid (by grind [Wants, Problem.ClaimsWin]) rfl
      exact wrong (wins ▸ verdict (by simpa [Problem.needed, claims]))
  have total : T = P.totalOf W.of P.isTrue := by
    rw [Problem.totalOf_nothing nothing, truth]
    grind
  refine ⟨total, fun has stated => hasModel_sound (refutes := false) valid nofun (total ▸ stated),
    fun lits joined => ⟨decides, ?_⟩, nofun⟩
  simp only [joinWitness, Option.bind_eq_bind, Option.bind_eq_some_iff, guard,
    show (failure : Option Unit) = none from rfl, Option.ite_none_right_eq_some, Option.pure_def,
    Option.some.injEq] at joined
  obtain ⟨_, ⟨claims, -⟩, part, first, own, stated, _, ⟨ascending, -⟩, rfl⟩ := joined
  have mem := List.mem_of_head? first
  have witness := ((hold part mem).witness own stated).2
  rw [same part mem] at witness
  exact witness.of_under (split.consistent _ (among mem)) (mine claims (among mem)) (.of_ascending ascending)

end Sumcert
