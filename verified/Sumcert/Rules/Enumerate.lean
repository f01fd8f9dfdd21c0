import Sumcert.Rules.Lemma
import Sumcert.Rules.Portion

/-!
`enumerate`, which ends a count by going through cases. docs/format.md keeps a path of decisions and
backtracks along it. Here that path is the stack of a recursion over the same tree.
-/

namespace Sumcert

variable {c : Context} {s : State}

/-- What stays the same in all cases. -/
structure Cases where
  state : State
  lemmas : Array Clause
  clauses : List Clause
  /-- The variables that occur, and are neither fixed nor universal. -/
  choosable : Table Bool false
  /-- Those of them that are counted. -/
  undecided : List Nat

/-- What each case passes on to the next. -/
structure Scan where
  /-- The fixed literals, the decisions on the path, and the existential variables' values. -/
  values : Table (Option Bool) none
  lits : List Lit
  numbers : List Int
  marks : Marks
  total : Int

@[inline] def isTrueIn (values : Table (Option Bool) none) (l : Lit) : Bool :=
  match values.get l.var with
  | some value => value == l.sign
  | none => false

/-- The end of a case: all clauses hold, or hints show that they cannot. -/
def Cases.leaf (cases : Cases) (W : Weights) (denied : List Lit) (hasModels : Bool) : Scan → Except String Scan
  | { values, lits, numbers, marks, total } =>
    if hasModels then do
      require (cases.clauses.all (·.any (isTrueIn values))) "a case does not satisfy a clause"
      let weight := product (cases.undecided.map fun x => W.share x (values.get x))
      pure { values, lits, numbers, marks, total := total + weight }
    else do
      let (marks, numbers) ← imply (cases.state.clauseOf cases.lemmas) marks denied numbers
      pure { values, lits, numbers, marks, total }

/-- The start of a case: how many literals it chooses, and whether it has models. -/
@[inline] def Scan.begin (scan : Scan) : Except String (Nat × Bool × Scan) :=
  match scan.numbers with
  | [] => throw "a case is missing"
  | k :: numbers => pure ((max k (-1 - k)).toNat, decide (0 ≤ k), { scan with numbers })

@[inline] def Scan.next (scan : Scan) : Except String (Lit × Scan) :=
  match scan.lits with
  | [] => throw "a case is missing"
  | l :: lits => pure (l, { scan with lits })

@[inline] def Scan.assign (scan : Scan) (x : Nat) (value : Option Bool) : Scan :=
  { scan with values := scan.values.set x value }

/--
Adds up the cases below the decisions whose opposites are `denied`. The current case has `left`
literals still to choose. Each level takes a literal, so `room` never runs out.
-/
def Cases.tree (cases : Cases) (W : Weights) (denied : List Lit) (left : Nat) (hasModels : Bool) (scan : Scan) :
    (room : Nat) → Except String Scan
  | 0 => throw "a case is missing"
  | room + 1 =>
    if left = 0 then cases.leaf W denied hasModels scan else do
    let (l, scan) ← scan.next
    require (cases.choosable.get l.var) s!"variable {l.var} is fixed, universal or in no factor"
    if cases.state.ranks.get l.var ≠ 0 then
      cases.tree W denied (left - 1) hasModels (scan.assign l.var (some l.sign)) room
    else do
      require (scan.values.get l.var = none) s!"variable {l.var} is decided already"
      let scan ← cases.tree W (l.not :: denied) (left - 1) hasModels (scan.assign l.var (some l.sign)) room
      let (left, hasModels, scan) ← scan.begin
      let scan ← cases.tree W (l :: denied) left hasModels (scan.assign l.var (some !l.sign)) room
      pure (scan.assign l.var none)

/-- The share of the variables that no case decides. -/
def Cases.outside (cases : Cases) (c : Context) : Int :=
  let others := c.problem.variables.filter fun x => !(cases.choosable.get x && cases.state.ranks.get x == 0)
  balancedProduct (others.map (cases.state.share c))

structure Cases.Valid (cases : Cases) (c : Context) : Prop where
  lemmas : ∀ lemma ∈ cases.lemmas, (cases.state.position c).Implies lemma
  product : ∀ a, (cases.state.position c).product a = 1
  clauses : ∀ b : Assignment, cases.clauses.all b.clause = true → cases.state.factors.holds c.problem b
  choosable : ∀ x, cases.choosable.get x = true →
    Usable c cases.state.summed.get x ∧ cases.state.fixed.get x = none ∧ ¬ Universal (cases.state.ranks.get x)
  undecided : cases.undecided
    = c.problem.variables.filter fun x => cases.choosable.get x && cases.state.ranks.get x == 0

/-- The values are the fixed ones and some choices, among which are the opposites of `denied`. -/
structure Cases.Path (cases : Cases) (denied : List Lit) (values : Nat → Option Bool) : Prop where
  fixed : ∀ x, cases.choosable.get x = false → values x = cases.state.fixed.get x
  denied : ∀ l ∈ denied,
    cases.choosable.get l.var = true ∧ cases.state.ranks.get l.var = 0 ∧ values l.var = some !l.sign

theorem product_filter {α : Type} (items : List α) (keep : α → Bool) (f : α → Int) :
    product (items.map f) = product ((items.filter (!keep ·)).map f) * product ((items.filter keep).map f) := by
  induction items with
  | nil => rfl
  | cons item rest ih => cases h : keep item <;> simp [h, ih] <;> grind

variable {cases : Cases} {denied : List Lit} {scan scan' : Scan}

theorem Cases.portion_refuted {values : Nat → Option Bool} (valid : cases.Valid c)
    (path : cases.Path denied values)
    (implied : (cases.state.position c).Implies denied) : cases.state.portion c values = 0 := by
  rw [State.portion_const (k := 0) fun b agrees => ?_, Int.mul_zero]
  rw [Position.term, indicator_neg, Int.mul_zero]
  intro won
  obtain ⟨a, starts, holds⟩ := won.play
  obtain ⟨l, mem, satisfied⟩ := Assignment.clause_iff.mp (implied a holds)
  have ⟨choosable, zero, value⟩ := path.denied l mem
  have ⟨usable, free, _⟩ := valid.choosable _ choosable
  simp [Assignment.lit, State.position, free, starts _ zero, agrees _ _ usable zero value] at satisfied

theorem Cases.portion_satisfied {values : Table (Option Bool) none} (valid : cases.Valid c)
    (path : cases.Path denied values.get) (all : cases.clauses.all (·.any (isTrueIn values)) = true) :
    cases.state.portion c values.get
      = cases.outside c * product (cases.undecided.map fun x => c.weights.share x (values.get x)) := by
  rw [State.portion_const (k := 1) fun b agrees => ?_]
  · rw [Int.mul_one, product_filter _ fun x => cases.choosable.get x && cases.state.ranks.get x == 0, outside,
      balancedProduct_eq, valid.undecided]
    congr 2 <;> refine List.map_congr_left fun x mem => ?_ <;> have kept := (List.mem_filter.mp mem).2
    · by_cases zero : cases.state.ranks.get x = 0
      · rw [path.fixed x (by simpa [zero] using kept), State.share]
        cases cases.state.fixed.get x <;> rfl
      · simp [State.share, zero]
    · have ⟨choosable, zero⟩ := Bool.and_eq_true_iff.mp kept
      simp [beq_iff_eq.mp zero, (valid.choosable x choosable).1.unsummed]
  rw [Position.term, valid.product, indicator_pos, Int.mul_one]
  refine (Wins.of_always (goal := fun _ => True) fun _ _ => trivial).adjust
    (fun a y => if Existential (cases.state.ranks.get y) then (values.get y).getD false else a y)
    (fun _ _ other => if_neg other) (by grind)
      fun a starts _ => valid.clauses _ (List.all_eq_true.mpr fun clause mem => ?_)
  obtain ⟨l, has, satisfied⟩ := List.any_eq_true.mp (List.all_eq_true.mp all clause mem)
  refine Assignment.clause_iff.mpr ⟨l, has, ?_⟩
  have value : values.get l.var = some l.sign := by unfold isTrueIn at satisfied; split at satisfied <;> simp_all
  cases choosable : cases.choosable.get l.var
  · simp [Assignment.lit, ← path.fixed _ choosable, value]
  have ⟨usable, free, notUniversal⟩ := valid.choosable _ choosable
  by_cases zero : cases.state.ranks.get l.var = 0
  · simp [Assignment.lit, free, value, starts _ zero, agrees _ _ usable zero value]
  · simp [Assignment.lit, free, value, show Existential (cases.state.ranks.get l.var) by omega]

/-- A subtree adds its portion to the total, and changes only the values of existential variables. -/
def Cases.Adds (cases : Cases) (c : Context) (scan scan' : Scan) : Prop :=
  cases.outside c * scan'.total = cases.outside c * scan.total + cases.state.portion c scan.values.get
    ∧ ∀ x, cases.choosable.get x = false ∨ cases.state.ranks.get x = 0 → scan'.values.get x = scan.values.get x

theorem Cases.leaf_sound {hasModels : Bool} (valid : cases.Valid c) (path : cases.Path denied scan.values.get)
    (h : cases.leaf c.weights denied hasModels scan = .ok scan') : cases.Adds c scan scan' := by
  simp only [leaf] at h
  split at h <;> succeeds leaf at h
  · obtain ⟨all, rfl⟩ := h
    exact ⟨by rw [portion_satisfied valid path all, Int.mul_add], fun _ _ => rfl⟩
  · obtain ⟨_, _, follows, rfl⟩ := h
    refine ⟨?_, fun _ _ => rfl⟩
    rw [portion_refuted valid path fun a holds =>
      imply_sound follows fun _ _ named => State.clauseOf_implied valid.lemmas named a holds, Int.add_zero]

theorem Scan.next_spec {l : Lit} (h : scan.next = .ok (l, scan')) : ∃ lits, scan' = { scan with lits } := by
  unfold next at h
  split at h <;> succeeds next at h
  exact ⟨_, h.2.symm⟩

theorem Scan.begin_spec {left : Nat} {hasModels : Bool} (h : scan.begin = .ok (left, hasModels, scan')) :
    ∃ numbers, scan' = { scan with numbers } := by
  unfold begin at h
  split at h <;> succeeds begin at h
  exact ⟨_, h.2.2.symm⟩

theorem Cases.tree_sound {left room : Nat} {hasModels : Bool} (valid : cases.Valid c)
    (path : cases.Path denied scan.values.get)
    (h : cases.tree c.weights denied left hasModels scan room = .ok scan') :
    cases.Adds c scan scan' := by
  induction room generalizing denied left hasModels scan scan' with
  | zero => simp [tree] at h
  | succ room ih =>
    unfold tree at h
    split at h
    · exact leaf_sound valid path h
    succeeds Scan.assign at h
    obtain ⟨l, _, took, choosable, h⟩ := h
    obtain ⟨_, rfl⟩ := Scan.next_spec took
    have ⟨fixed, opposite⟩ := path
    split at h
    · have ⟨total, kept⟩ := ih ⟨by grind [Table.get_set], by grind [Table.get_set]⟩ h
      exact ⟨total.trans (congrArg _ (State.portion_congr (by grind [Table.get_set]))), by grind [Table.get_set]⟩
    succeeds Scan.assign at h
    obtain ⟨undecided, half, first, _, _, _, began, whole, second, rfl⟩ := h
    obtain ⟨_, rfl⟩ := Scan.begin_spec began
    have ⟨total₁, kept₁⟩ := ih ⟨by grind [Table.get_set], by grind [Table.get_set]⟩ first
    have ⟨total₂, kept₂⟩ := ih ⟨by grind [Table.get_set], by grind [Table.get_set]⟩ second
    refine ⟨?_, by grind [Table.get_set]⟩
    rw [State.portion_split (valid.choosable _ choosable).1 (by omega) undecided l.sign, ← Int.add_assoc]
    refine total₂.trans (congr (congrArg _ (total₁.trans (congrArg _ ?_))) ?_) <;>
      exact State.portion_congr (by grind [Table.get_set])

def State.toCases (c : Context) (s : State) (lemmas : Array Clause) : Cases :=
  let choosable : Table Bool false := ⟨(Array.range (c.problem.n + 1)).map fun x =>
    s.factors.occurs x && (s.fixed.get x).isNone && !decide (Universal (s.ranks.get x))⟩
  { state := s, lemmas, choosable
    clauses := (List.range s.factors.next).filterMap fun i => (s.factors.get i).clause?
    undecided := c.problem.variables.filter fun x => choosable.get x && s.ranks.get x == 0 }

theorem State.toCases_valid {lemmas : Array Clause} (valid : s.Valid c)
    (implied : ∀ lemma ∈ lemmas, (s.position c).Implies lemma)
    (all : ∀ i ∈ List.range s.factors.next, (s.factors.get i).isDead ∨ (s.factors.get i).clause?.isSome) :
    (s.toCases c lemmas).Valid c := by
  have each (i) : s.factors.get i = .dead
      ∨ i < s.factors.next ∧ ∃ clause, (s.factors.get i).clause? = some clause := by
    by_cases below : i < s.factors.next
    · simpa [below, Option.isSome_iff_exists] using all i (List.mem_range.mpr below)
    · exact .inl (Factors.get_of_next_le (by omega))
  refine ⟨implied, fun a => productBelow_ones (Nat.zero_le _) fun i _ => ?_, fun b holds i => ?_,
    fun x choosable => ?_, rfl⟩
  · rcases each i with dead | ⟨-, _, found⟩
    · exact congrArg (Slot.weight _) dead
    · exact (Slot.of_clauses? (Slot.clause?_iff.mp found)).2.1 _
  · rcases each i with dead | ⟨below, clause, found⟩
    · exact cast (congrArg (Slot.holds _ _) dead.symm) trivial
    · exact (Slot.holds_of_clause? found _ _).mpr
        (List.all_eq_true.mp holds clause (List.mem_filterMap.mpr ⟨i, List.mem_range.mpr below, found⟩))
  · simp only [State.toCases, Table.get, Array.getD_eq_getD_getElem?, Array.getElem?_map,
      Array.getElem?_range] at choosable
    split at choosable
    · simp only [Option.map_some, Option.getD_some, Bool.and_eq_true] at choosable
      exact ⟨valid.usable choosable.1.1, by simpa [State.toCases, Table.get] using choosable.1.2,
        by simpa only [State.toCases, Table.get, Array.getD_eq_getD_getElem?, Bool.not_eq_true',
          decide_eq_false_iff_not] using choosable.2⟩
    · simp at choosable

def State.enumerate (c : Context) (s : State) (claims : Claims) (lemmas : Array Clause) (lits : List Lit)
    (numbers : List Int) : Except String Circuit := do
  require c.Counting "only a count can be enumerated"
  require (∀ i ∈ List.range s.factors.next, (s.factors.get i).isDead ∨ (s.factors.get i).clause?.isSome)
    "a factor is not one clause"
  let cases := s.toCases c lemmas
  let room := lits.length + 1
  let (left, hasModels, scan) ← Scan.begin { values := s.fixed, lits, numbers, marks := {}, total := 0 }
  let scan ← cases.tree c.weights [] left hasModels scan room
  require (scan.lits.isEmpty && scan.numbers.isEmpty) "more follows the last case"
  pure (s.circuit claims [] (cases.outside c * scan.total) s.label)

theorem State.enumerate_sound {claims : Claims} {lemmas : Array Clause} {lits : List Lit} {numbers : List Int}
    {C : Circuit} (h : s.enumerate c claims lemmas lits numbers = .ok C)
    (known : (∀ claim ∈ claims.sides, claim.Holds) → (∀ claim ∈ claims.drops, claim.Holds) →
      Invariant c True s ∧ ∀ lemma ∈ lemmas, (s.position c).Implies lemma)
    (holds : ∀ claim ∈ C.sides, claim.Holds) : C.Describes c.problem c.weights := by
  succeeds enumerate at h
  obtain ⟨counting, all, left, hasModels, _, began, scan, added, -, rfl⟩ := h
  obtain ⟨_, rfl⟩ := Scan.begin_spec began
  simp only [circuit, List.forall_mem_append, List.mem_reverse] at holds
  have ⟨inv, implied⟩ := known holds.1 holds.2
  have total := (Cases.tree_sound (State.toCases_valid inv.1 implied all) (denied := [])
    ⟨fun _ _ => rfl, by simp⟩ added).1
  refine ⟨fun _ => ?_, (absurd · (Context.Counting.not_deciding counting)),
    (absurd · (Context.Counting.not_deciding counting)), nofun, nofun⟩
  rw [← inv.2.value counting trivial]
  exact (total.trans (by rw [Int.mul_zero, Int.zero_add]; rfl)).symm

end Sumcert
