import Sumcert.Plan.Start

/-! The witness that a state gives, and what the invariant says about the truth of a formula. -/

namespace Sumcert

variable {c : Context} {s : State}

/-- `mend` on a table, in which a variable without a value is false. -/
def mendTable : List Repair → Table (Option Bool) none → Table (Option Bool) none
  | [], table => table
  | (l, guards) :: older, table =>
    if guards.all (Assignment.allFalse.under table.get).clause
    then mendTable older (table.set l.var (some l.sign))
    else mendTable older table

theorem mendTable_eq (repairs : List Repair) (table : Table (Option Bool) none) :
    Assignment.allFalse.under (mendTable repairs table).get
      = mend repairs (Assignment.allFalse.under table.get) := by
  fun_induction mendTable repairs table with
  | case1 => rfl
  | case2 l guards older table holds ih =>
    rw [ih, mend, if_pos holds]
    congr 1
    funext x
    by_cases same : x = l.var <;> simp [same]
  | case3 l guards older table fails ih => rw [ih, mend, if_neg fails]

def State.witnessLits (c : Context) (s : State) : List Lit :=
  let table := mendTable s.repairs s.fixed
  (c.problem.variables.filter c.isOutermost).map fun x => .of x (Assignment.allFalse.under table.get x)

theorem Assignment.put_map (a values : Assignment) (xs : List Nat) (y : Nat) :
    a.put (xs.map fun x => .of x (values x)) y = if y ∈ xs then values y else a y := by
  induction xs <;> grind

theorem Context.holds_dependsOn (c : Context) : DependsOn c.problem.holds c.problem.IsVar :=
  c.valid.holds_dependsOn.mono fun _ => c.valid.isVar_of_mentioned

theorem Context.Deciding.rank_ne_zero (deciding : c.Deciding) {x : Nat} (isVar : c.problem.IsVar x) :
    c.problem.rank x ≠ 0 := c.valid.1 deciding x (Problem.mem_variables.mpr isVar)

theorem Context.Deciding.isTrue_iff (deciding : c.Deciding) :
    c.problem.isTrue .allFalse = true ↔ ∃ a, c.problem.isTrue a = true := by
  refine ⟨fun h => ⟨_, h⟩, fun ⟨a, h⟩ => ?_⟩
  rw [Problem.isTrue_iff] at h ⊢
  exact h.transfer (fun a b same => congrArg (· = true) (c.holds_dependsOn a b same)) (fun _ _ => rfl)
    fun x isVar zero => absurd zero (deciding.rank_ne_zero isVar)

theorem Context.Deciding.total_eq (deciding : c.Deciding) (w : Nat → Bool → Int) :
    c.problem.total w = bit (c.problem.isTrue .allFalse) := by
  have : c.problem.counted = [] := List.filter_eq_nil_iff.mpr (by simpa using c.valid.1 deciding)
  rw [Problem.total, this, weightedSum]

theorem State.isTrueWith_iff (deciding : c.Deciding) :
    c.problem.isTrueWith (s.witnessLits c) = true ↔ c.WinsAfter (s.position c) .allFalse := by
  rw [Problem.isTrueWith, Problem.quantify_iff_wins, witnessLits, mendTable_eq]
  show _ ↔ Wins _ _ (mend s.repairs (Assignment.allFalse.under s.fixed.get))
  generalize mend s.repairs _ = moves
  generalize lits : (c.problem.variables.filter c.isOutermost).map (fun x => Lit.of x (moves x)) = witness
  have put (a : Assignment) (x) :
      a.put witness x = if c.problem.IsVar x ∧ c.isOutermost x then moves x else a x := by
    simp only [← lits, Assignment.put_map, List.mem_filter, Problem.mem_variables]
  have depends : DependsOn (fun a : Assignment => c.problem.holds (a.put witness) = true)
      (fun x => c.problem.IsVar x ∧ c.isOutermost x = false) :=
    fun a b same => congrArg (· = true) (c.holds_dependsOn _ _ (by grind))
  have played (a) (starts : StartsAs (c.freeze c.problem.rank) moves a) : a.put witness = a :=
    funext fun x => by have := starts x; grind [Context.freeze]
  have quantified := @deciding.rank_ne_zero
  constructor <;> intro won
  · exact (won.transfer depends (by grind [Context.freeze]) (by grind)).mono fun a starts h =>
      played a starts ▸ h
  · exact (won.mono fun a starts h => (played a starts).symm ▸ h).transfer depends
      (by grind [Context.freeze]) (by grind [Context.freeze])

end Sumcert
