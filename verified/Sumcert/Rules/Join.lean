import Sumcert.Plan.Take

/-! `gather` and `join`, which multiply factors. -/

namespace Sumcert

variable {c : Context} {drops : Prop} {s s' : State} {i j : Nat}

def State.takeClauses (s : State) : List Nat → Except String (List Clause × State)
  | [] => pure ([], s)
  | k :: rest => do
    let (f, s) ← s.takeBoolean k
    let some clauses := f.ref.clauses? | throw s!"factor {k} is not clausal"
    let (others, s) ← s.takeClauses rest
    pure (clauses ++ others, s)

theorem State.takeClauses_spec {ks : List Nat} {clauses : List Clause}
    (h : s.takeClauses ks = .ok (clauses, s')) (valid : s.Valid c) :
    ∃ factors label, s' = { s with factors, label } ∧ s'.Valid c
      ∧ (∀ clause ∈ clauses, ∀ l ∈ clause, Usable c s.summed.get l.var ∧ s.fixed.get l.var = none)
      ∧ s.position c = (s'.position c).and (clauses.all ·.clause = true) := by
  induction ks generalizing s clauses with
  | nil =>
    obtain ⟨rfl, rfl⟩ : [] = clauses ∧ s = s' := by simpa [takeClauses] using h
    exact ⟨_, _, rfl, valid, nofun, by simp [Position.and]⟩
  | cons k rest ih =>
    succeeds takeClauses at h
    obtain ⟨f, s₁, took, h⟩ := h
    split at h <;> succeeds takeClauses at h
    rename_i clausal
    obtain ⟨others, s', later, rfl, rfl⟩ := h
    have ⟨vars, value⟩ := Ref.of_clauses? clausal
    obtain ⟨_, _, rfl, valid, taken, -, first⟩ := State.takeBoolean_spec took valid
    obtain ⟨_, _, rfl, valid, usable, second⟩ := ih later valid
    refine ⟨_, _, rfl, valid, fun clause mem l has => ?_, ?_⟩
    · rcases List.mem_append.mp mem with mem | mem
      · have : l.var ∈ f.ref.vars := vars ▸ mem_varsOfAll.mpr ⟨clause, mem, l, has, rfl⟩
        exact ⟨taken.1.usable _ this, taken.2 _ this⟩
      · exact usable clause mem l has
    · rw [first, second]
      simp only [Position.and, value, bit_eq_one, List.all_append, Bool.and_eq_true]
      congr 1
      funext a
      grind

def State.gather (s : State) (i : Nat) (others : List Nat) : Except String State := do
  let (clauses, s) ← s.takeClauses (i :: others)
  let ref := Ref.ofClauses s.label clauses
  require (ref.vars.toList.length ≤ 64) "the clauses have more than 64 variables"
  (s.made ref).put i { ref }

theorem State.gather_sound {others : List Nat} (inv : Invariant c drops s) (h : s.gather i others = .ok s') :
    Invariant c drops s' := by
  succeeds gather at h
  obtain ⟨clauses, s₁, took, -, put⟩ := h
  obtain ⟨_, _, rfl, valid, usable, position⟩ := State.takeClauses_spec took inv.1
  refine State.put_invariant put valid ⟨.ofClauses fun k mem l has => (usable k mem l has).1, ?_⟩ ?_
  · simp only [Ref.vars_ofClauses, mem_varsOfAll]
    rintro _ ⟨clause, mem, l, has, rfl⟩
    exact (usable clause mem l has).2
  · rw [Position.times_boolean _ rfl]
    simp only [Ref.value_ofClauses, bit_eq_one]
    exact position ▸ inv.2

/-- `join` with one factor only puts the fixed literals in. -/
def State.refresh (s : State) (i : Nat) : Except String State := do
  let (f, s) ← s.take i
  s.put i f

theorem State.refresh_sound (inv : Invariant c drops s) (h : s.refresh i = .ok s') : Invariant c drops s' := by
  succeeds refresh at h
  obtain ⟨f, s₁, took, put⟩ := h
  obtain ⟨_, _, -, valid, taken, position⟩ := State.take_spec took inv.1
  exact State.put_invariant put valid taken (position ▸ inv.2)

/-- A condition on the counted variables can stand outside the quantifiers. -/
theorem wins_and_outer {rank : Nat → Nat} {goal outer : Assignment → Prop}
    (depends : DependsOn outer (rank · = 0)) (start : Assignment) :
    Wins rank (fun a => goal a ∧ outer a) start ↔ Wins rank goal start ∧ outer start := by
  refine ⟨fun won => ⟨won.mono fun _ _ => And.left, ?_⟩, fun ⟨won, holds⟩ => ?_⟩
  · obtain ⟨a, starts, -, holds⟩ := won.play
    exact (depends a start starts).mp holds
  · exact won.mono fun a starts reached => ⟨reached, (depends a start starts).mpr holds⟩

/-- A factor whose variables are all counted can be read as an integer one. -/
theorem Tracks.toInteger {p : Position} {f : Factor} (h : Tracks c drops (p.times f.holds f.weight))
    (counting : c.Counting) (boolean : f.integer = false → IsBoolean f.ref.value)
    (counted : ∀ x, x ∈ f.ref.vars → p.rank x = 0) :
    Tracks c drops { p with product := fun a => p.product a * f.ref.value a } := by
  refine h.counting counting h.ranks (weightedSum_congr (fun _ _ => rfl) fun a _ => ?_)
    fun ⟨start, won⟩ => ⟨start, won.mono fun _ _ => And.left⟩
  simp only [Position.term, wins_and_outer (f.holds_dependsOn.mono counted)]
  cases integer : f.integer
  · rcases boolean integer a with value | value <;>
      simp [Factor.holds, Factor.weight, integer, value, indicator_neg]
  · simp [Factor.holds, Factor.weight, integer]

/-- What `put` requires of an integer factor. -/
@[inline] def State.requireCounted (s : State) (f : Factor) : Except String Unit :=
  require (f.integer = true → ∀ x ∈ f.ref.vars.toList, s.ranks.get x = 0)
    "an integer factor would have a variable that is not counted"

def Factor.join (label : Label) (f g : Factor) : Factor where
  ref := f.ref.product label g.ref
  integer := f.integer || g.integer
  defines :=
    if !f.defines.isEmpty && !g.defines.isEmpty && (g.defines.inter f.ref.vars).isEmpty
    then f.defines.union g.defines else .empty

theorem IsBoolean.mul_eq_one {f g : Assignment → Int} (hf : IsBoolean f) (hg : IsBoolean g) (a : Assignment) :
    f a * g a = 1 ↔ f a = 1 ∧ g a = 1 := by
  rcases hf a with h | h <;> rcases hg a with k | k <;> simp [h, k]

theorem IsBoolean.mul {f g : Assignment → Int} (hf : IsBoolean f) (hg : IsBoolean g) :
    IsBoolean fun a => f a * g a := fun a => by
  rcases hf a with h | h <;> rcases hg a with k | k <;> simp [h, k]

theorem Factor.Taken.join {f g : Factor} {label : Label} (hf : f.Taken c s) (hg : g.Taken c s)
    (counted : (f.join label g).integer = true → ∀ x, x ∈ (f.join label g).ref.vars → s.ranks.get x = 0) :
    (f.join label g).Taken c s := by
  refine ⟨⟨fun x mem => ?_, fun plain => ?_, fun integer => ⟨?_, counted integer⟩, ?_⟩, fun x mem => ?_⟩
  · exact (VarSet.mem_union.mp mem).elim (hf.1.usable x) (hg.1.usable x)
  · have ⟨first, second⟩ := Bool.or_eq_false_iff.mp plain
    exact (hf.1.boolean first).mul (hg.1.boolean second)
  · exact (Bool.or_eq_true_iff.mp integer).elim (fun h => (hf.1.counted h).1) fun h => (hg.1.counted h).1
  · simp only [Factor.join]
    split
    · next both =>
      simp only [Bool.and_eq_true, Bool.not_eq_true', VarSet.isEmpty_iff] at both
      have ⟨plainF, withinF, first⟩ := hf.1.defines both.1.1
      have ⟨plainG, withinG, second⟩ := hg.1.defines both.1.2
      refine fun _ => ⟨by simp [plainF, plainG], by simp only [Ref.vars_product]; grind, ?_⟩
      simp only [Ref.value_product, (hf.1.boolean plainF).mul_eq_one (hg.1.boolean plainG)]
      refine first.and second fun a b same => congrArg (· = 1) (f.ref.dependsOn a b fun x mem => ?_)
      exact same x fun defined => both.2 x (VarSet.mem_inter.mpr ⟨defined, mem⟩)
    · simp
  · exact (VarSet.mem_union.mp mem).elim (hf.2 x) (hg.2 x)

def State.join (s : State) (i j : Nat) : Except String State := do
  let (f, s) ← s.take i
  let (g, s) ← s.take j
  let both := f.join s.label g
  s.requireCounted both
  (s.made both.ref).put i both

theorem State.join_sound (inv : Invariant c drops s) (h : s.join i j = .ok s') : Invariant c drops s' := by
  succeeds join at h
  obtain ⟨f, s₁, tookF, g, s₂, tookG, _, counted, put⟩ := h
  have counted := require_ok.mp counted
  obtain ⟨_, _, rfl, valid, hf, first⟩ := State.take_spec tookF inv.1
  obtain ⟨_, _, rfl, valid, hg, second⟩ := State.take_spec tookG valid
  have taken := Factor.Taken.join (g := g) hf hg counted
  have tracks := inv.2
  rw [first] at tracks
  refine State.put_invariant put valid taken ?_
  cases integer : (f.integer || g.integer)
  · have ⟨plainF, plainG⟩ := Bool.or_eq_false_iff.mp integer
    rw [second] at tracks
    refine tracks.congr (fun a => ?_) fun a => ?_
    · simp only [Factor.holds, Factor.join, plainF, plainG, Ref.value_product,
        (hf.1.boolean plainF).mul_eq_one (hg.1.boolean plainG)]
      grind [State.position]
    · simp [Factor.weight, Factor.join, plainF, plainG, State.position]
  · have ⟨counting, counted⟩ := taken.1.counted integer
    have tracks := tracks.toInteger counting hf.1.boolean fun x mem =>
        counted x (VarSet.mem_union.mpr (.inl mem))
    rw [second] at tracks
    generalize hp : State.position _ c = p at tracks
    have swapped : Tracks c drops
        (Position.times { p with product := fun a => p.product a * f.ref.value a } g.holds g.weight) :=
      tracks.congr (fun _ => .rfl) fun a => Int.mul_right_comm ..
    subst hp
    have tracks := swapped.toInteger counting hg.1.boolean fun x mem =>
        counted x (VarSet.mem_union.mpr (.inr mem))
    refine tracks.congr (fun a => ?_) fun a => ?_
    · simp [Factor.holds, Factor.join, integer, State.position]
    · simp [Factor.weight, Factor.join, integer, State.position, Int.mul_assoc]

end Sumcert
