import Sumcert.Game.Quantify
import Sumcert.Parts.Leaf
import Sumcert.Parts.Tree

/-! When deciding, the outermost player wins just if that player wins under some cube. -/

namespace Sumcert.Problem

variable {P : Problem} {cube lits : List Lit} {cubes : List (List Lit)} {value : Bool}

theorem isTrueWith_nil : P.isTrueWith [] = P.isTrue .allFalse := rfl

theorem quantify_eq_of_strategy {f : Assignment → Bool} {σ : Assignment → Assignment} {a : Assignment}
    (strategy : IsStrategy P.rank (Wants value) σ) (wins : ∀ π, StartsAs P.rank a π → f (σ π) = value) :
    quantify P.rank f P.quantified a = value := by
  cases value with
  | true => exact (P.quantify_iff_wins f a).mpr ⟨σ, strategy, wins⟩
  | false =>
    refine Bool.eq_false_iff.mpr fun result => ?_
    exact P.isPrefix.not_both ((P.quantify_iff_wins f a).mp result) ⟨σ, strategy, by simpa using wins⟩

/-- Who wins with some moves settled also wins when free to choose. -/
theorem isTrue_of_with (mine : ∀ l ∈ lits, Wants value (P.rank l.var)) (wins : P.isTrueWith lits = value) :
    P.isTrue .allFalse = value := by
  have ⟨σ, strategy, wins⟩ := P.isPrefix.strategy _ wins
  refine quantify_eq_of_strategy (σ := fun π => (σ π).put lits)
    ⟨fun π x theirs => ?_, fun π π' x same => ?_⟩ wins
  · rw [Assignment.put_of_not_mem _ (by grind), strategy.keeps π x theirs]
  · by_cases named : ∃ l ∈ lits, l.var = x
    · exact Assignment.put_of_mem _ _ named
    · rw [Assignment.put_of_not_mem _ (by grind), Assignment.put_of_not_mem _ (by grind)]
      exact strategy.causal π π' x same

/-- The moves further out are in no conjunct, so the winner's first moves need not depend on them. -/
theorem IsSplit.wins_with_cube (split : P.IsSplit cubes) (valid : P.Valid)
    (mine : Wants value P.outermost) (wins : P.isTrue .allFalse = value) :
    ∃ cube ∈ cubes, P.isTrueWith cube = value := by
  have ⟨σ, strategy, wins⟩ := P.isPrefix.strategy _ wins
  have ⟨cube, mem, obeys⟩ := split.covers (σ .allFalse)
  let seen (π : Assignment) : Assignment := fun y => if P.rank y < P.outermost then false else π y
  refine ⟨cube, mem, ?_⟩
  classical
  refine quantify_eq_of_strategy (σ := fun π x => if Wants value (P.rank x) then σ (seen π) x else π x)
    ⟨by grind, fun π π' x same => ?_⟩ fun π starts => ?_
  · rw [strategy.causal (seen π) (seen π') x (by grind)]
    grind
  · have first : cube.all (σ (seen π)).lit = true := List.all_eq_true.mpr fun l among => by
      have rank := split.outermost cube mem l among
      rw [Assignment.lit, strategy.causal (seen π) .allFalse l.var (by grind [Assignment.allFalse])]
      exact List.all_eq_true.mp obeys l among
    refine Eq.trans ?_ (wins (seen π) (by grind [StartsAs, Assignment.allFalse]))
    rw [← Assignment.put_of_obeys first]
    refine valid.holds_dependsOn _ _ fun x mentioned => ?_
    by_cases named : ∃ l ∈ cube, l.var = x
    · exact Assignment.put_of_mem _ _ named
    · rw [Assignment.put_of_not_mem _ (by grind), Assignment.put_of_not_mem _ (by grind)]
      have := outermost_le mentioned
      have := strategy.keeps (seen π) x
      grind

/-- Once the cube is put in, the ranks of its variables are of no account. -/
theorem wins_under_iff : Wins (P.under cube).rank (fun a => P.holds (a.put (cube ++ lits)) = true) .allFalse
    ↔ P.isTrueWith (cube ++ lits) = true := by
  have depends : DependsOn (fun a => P.holds (a.put (cube ++ lits)) = true) (· ∉ cube.map Lit.var) := by
    refine fun a b same => congrArg (P.holds · = true) (funext fun x => ?_)
    by_cases named : ∃ l ∈ cube ++ lits, l.var = x
    · exact a.put_of_mem b named
    · rw [a.put_of_not_mem (by grind), b.put_of_not_mem (by grind), same x (by grind)]
  have ranks (x) (free : x ∉ cube.map Lit.var) : (P.under cube).rank x = P.rank x := by
    rw [rank_under, if_neg (free ·.2)]
  rw [isTrueWith, quantify_iff_wins]
  exact ⟨(·.transfer depends ranks fun _ _ _ => rfl),
    (·.transfer depends (fun x free => (ranks x free).symm) fun _ _ _ => rfl)⟩

theorem with_of_under (wins : (P.under cube).isTrueWith lits = true) :
    P.isTrueWith (cube ++ lits) = true := by
  refine wins_under_iff.mp (((quantify_iff_wins ..).mp wins).mono fun a _ holds => ?_)
  rw [holds_under, Bool.and_eq_true] at holds
  rw [a.put_append, Assignment.put_of_obeys holds.1]
  exact holds.2

theorem existential_under (played : ∀ l ∈ cube, P.rank l.var ≠ 0) {l : Lit} (mem : l ∈ cube) :
    Existential ((P.under cube).rank l.var) := by
  have := played l mem
  have := List.mem_map_of_mem (f := Lit.var) mem
  grind [rank_under]

theorem under_of_with (consistent : Consistent cube) (played : ∀ l ∈ cube, P.rank l.var ≠ 0)
    (apart : ∀ l ∈ cube, ∀ m ∈ lits, m.var ≠ l.var) (wins : P.isTrueWith (cube ++ lits) = true) :
    (P.under cube).isTrueWith lits = true := by
  refine (quantify_iff_wins ..).mpr ((wins_under_iff.mpr wins).adjust (·.put cube)
    (fun a x theirs => ?_) (fun a b x same => ?_) fun a _ holds => ?_)
  · exact a.put_of_not_mem fun l mem named => theirs (named ▸ existential_under played mem)
  · by_cases named : ∃ l ∈ cube, l.var = x
    · exact a.put_of_mem b named
    · rw [a.put_of_not_mem (by grind), b.put_of_not_mem (by grind), same x (Nat.le_refl _)]
  · have swap : (a.put cube).put lits = (a.put lits).put cube := by
      funext x
      by_cases named : ∃ l ∈ cube, l.var = x
      · rw [Assignment.put_of_not_mem (lits := lits) _ (by grind)]
        exact Assignment.put_of_mem _ _ named
      · rw [Assignment.put_of_not_mem (lits := cube) _ (by grind)]
        by_cases other : ∃ l ∈ lits, l.var = x
        · exact Assignment.put_of_mem _ _ other
        · simp (disch := grind) only [Assignment.put_of_not_mem]
    rw [holds_under, swap, consistent.obeyed, ← a.put_append]
    exact holds

theorem isTrue_under_decide (consistent : Consistent cube) (played : ∀ l ∈ cube, P.rank l.var ≠ 0) :
    (P.under cube).isTrue .allFalse = P.isTrueWith cube := by
  have forth := with_of_under (P := P) (cube := cube) (lits := [])
  have back := under_of_with (lits := []) consistent played (by simp)
  rw [List.append_nil, isTrueWith_nil] at forth back
  exact Bool.eq_iff_iff.mpr ⟨forth, back⟩

/-- A witness for a leaf and its cube make one for the whole. -/
theorem IsWitness.of_under (witness : (P.under cube).IsWitness lits value) (consistent : Consistent cube)
    (mine : ∀ l ∈ cube, Wants value (P.rank l.var)) (both : Consistent (sortLits (cube ++ lits))) :
    P.IsWitness (sortLits (cube ++ lits)) value := by
  have played (l) (mem : l ∈ cube) : P.rank l.var ≠ 0 := by grind [Wants]
  refine ⟨?_, fun l mem => ?_⟩
  · simp only [isTrueWith, both.put_sortLits]
    cases value with
    | true => exact with_of_under witness.1
    | false =>
      refine Bool.eq_false_iff.mpr fun wins => ?_
      have apart (l) (mem : l ∈ cube) (m) (among : m ∈ lits) : m.var ≠ l.var := by
        have := existential_under played mem
        have := witness.2 m among
        grind
      simpa [witness.1] using under_of_with consistent played apart wins
  · have := witness.2 l
    have := P.rank_under cube l.var
    rw [mem_sortLits] at mem
    grind [Wants]

end Sumcert.Problem
