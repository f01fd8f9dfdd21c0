import Sumcert.Basic.Product
import Sumcert.Rules.Simplify
import Sumcert.Rules.Witness

/-! `value`, `refute` and `witness`, which end a plan. -/

namespace Sumcert

variable {c : Context} {s : State} {C : Circuit}

/-- What the steps so far have left for the walk. The lists have the newest first. -/
structure Claims where
  sides : List SideClaim := []
  drops : List SideClaim := []
  listed : Option (List Nat) := none

/-- The invariant, given that the side claims so far are true. -/
def Claims.Support (claims : Claims) (c : Context) (s : State) : Prop :=
  ∀ drops : Prop, (∀ claim ∈ claims.sides, claim.Holds) → (drops → ∀ claim ∈ claims.drops, claim.Holds) →
    Invariant c drops s

variable {claims : Claims}

/-- The references of the live factors below k, the last first, and the label of the next gate. -/
def State.finals (s : State) : Nat → Except String (List Ref × Label)
  | 0 => pure ([], s.label)
  | k + 1 => do
    let (finals, label) ← s.finals k
    if (s.factors.get k).isDead then return (finals, label)
    let f ← s.factor k
    let final := f.ref.restrict label s.fixed.get
    require final.vars.isEmpty s!"factor {k} still has a variable"
    pure (final :: finals, label.after final)

theorem State.finals_spec {k : Nat} {finals : List Ref} {label : Label} (valid : s.Valid c)
    (h : s.finals k = .ok (finals, label)) (a : Assignment) :
    product (finals.map (·.value .allFalse))
      = productBelow (fun i => (s.factors.get i).weight (a.under s.fixed.get)) k
        * indicator (∀ i < k, (s.factors.get i).holds c.problem (a.under s.fixed.get)) := by
  induction k generalizing finals label with
  | zero =>
    obtain ⟨rfl, -⟩ : [] = finals ∧ _ := by simpa [State.finals] using h
    simp [productBelow, indicator_pos]
  | succ k ih =>
    succeeds State.finals at h
    obtain ⟨earlier, _, before, h⟩ := h
    have ih := ih before
    simp only [productBelow, Nat.forall_lt_succ_right]
    split at h <;> succeeds State.finals at h
    · next dead => simp [← h.1, ih, Slot.isDead_iff.mp dead, Slot.weight, Slot.holds]
    obtain ⟨f, found, closed, rfl, -⟩ := h
    have ⟨good, holds, weight⟩ := State.factor_spec valid found
    rw [List.map_cons, product_cons, ih, holds, weight, Ref.value_restrict,
      show f.ref.value (Assignment.allFalse.under s.fixed.get) = f.ref.value (a.under s.fixed.get) by
        simpa using Ref.dependsOn _ .allFalse a fun x mem => absurd mem (VarSet.isEmpty_iff.mp closed x)]
    cases integer : f.integer
    · rcases good.boolean integer (a.under s.fixed.get) with value | value <;>
        simp [Factor.holds, Factor.weight, integer, value, indicator_neg]
    · simp only [Factor.holds, Factor.weight, integer, reduceCtorEq, false_implies, and_true, if_true]
      grind

theorem State.finals_all {finals : List Ref} {label : Label} (valid : s.Valid c)
    (h : s.finals s.factors.next = .ok (finals, label)) (a : Assignment) :
    product (finals.map (·.value .allFalse))
      = (s.position c).product a * indicator ((s.position c).goal a) := by
  rw [State.finals_spec valid h a]
  congr 2
  refine propext ⟨fun below i => ?_, fun all i _ => all i⟩
  by_cases h : i < s.factors.next
  · exact below i h
  · simp [Factors.get_of_next_le (Nat.le_of_not_lt h), Slot.holds]

/-- What a variable multiplies the total by, once no factor has it. -/
@[inline] def State.share (c : Context) (s : State) (x : Nat) : Int :=
  if s.ranks.get x ≠ 0 ∨ s.summed.get x then 1
  else match s.fixed.get x with
    | some value => c.weights.of x value
    | none => c.weights.of x false + c.weights.of x true

theorem State.share_eq (x : Nat) :
    s.share c x = (s.position c).weight c.weights x false + (s.position c).weight c.weights x true := by
  by_cases closed : s.ranks.get x ≠ 0 ∨ s.summed.get x
  · simp [share, Position.weight, position, closed, skipped]
  · rcases h : s.fixed.get x with _ | _ | _ <;> simp [share, Position.weight, position, closed, h]

theorem weightedSum_const (w : Nat → Bool → Int) (k : Int) (xs : List Nat) (a : Assignment) :
    weightedSum w (fun _ => k) xs a = product (xs.map fun x => w x false + w x true) * k := by
  induction xs generalizing a <;> simp only [weightedSum, List.map_cons, List.map_nil] <;> grind

def State.circuit (s : State) (claims : Claims) (finals : List Ref) (multiplier : Int) (label : Label) :
    Circuit where
  finals := finals.reverse
  multiplier
  sides := claims.sides.reverse ++ claims.drops.reverse
  gates := label.number
  listed := claims.listed
  onlyTrue := s.onlyTrue
  onlyFalse := s.onlyFalse
  refutes := false
  witness := none

theorem State.value_circuit (finals : List Ref) (multiplier : Int) (label : Label) :
    (s.circuit claims finals multiplier label).value
      = multiplier * product (finals.map (·.value .allFalse)) := by
  rw [← product_reverse, ← List.map_reverse]
  simp only [Circuit.value, circuit]
  induction finals.reverse <;> simp only [List.foldr, List.map] <;> grind

theorem Claims.Support.invariant {finals : List Ref} {multiplier : Int} {label : Label}
    (support : claims.Support c s)
    (holds : ∀ claim ∈ (s.circuit claims finals multiplier label).sides, claim.Holds) : Invariant c True s := by
  simp only [State.circuit, List.forall_mem_append, List.mem_reverse] at holds
  exact support True holds.1 fun _ => holds.2

def State.value (c : Context) (s : State) (claims : Claims) : Except String Circuit := do
  let (finals, label) ← s.finals s.factors.next
  pure (s.circuit claims finals (balancedProduct (c.problem.variables.map (s.share c))) label)

/-- When deciding, the value is 1 if the factors are true everywhere, and 0 if they are nowhere. -/
theorem State.value_deciding (deciding : c.Deciding) (inv : Invariant c True s) (h : s.value c claims = .ok C)
    (a : Assignment) : C.value = indicator ((s.position c).goal a) := by
  succeeds State.value at h
  obtain ⟨finals, label, found, rfl⟩ := h
  have uncounted (counting : c.Counting) := counting.not_deciding deciding
  have shares : product (c.problem.variables.map (s.share c)) = 1 := by
    refine product_ones (List.forall_mem_map.mpr fun x mem => if_pos (.inl ?_))
    have fits := inv.2.ranks x
    have := Context.Deciding.rank_ne_zero deciding (Problem.mem_variables.mp mem)
    simp only [position] at fits
    grind
  have integers : (s.position c).product a = 1 := by
    refine productBelow_ones (Nat.zero_le _) fun i _ => ?_
    have valid := inv.1.1 i
    cases slot : s.factors.get i <;> simp only [Slot.weight]
    rw [slot] at valid
    exact if_neg fun integer => uncounted (Factor.Valid.counted valid integer).1
  simp [State.value_circuit, State.finals_all inv.1 found a, shares, integers]

theorem State.value_sound (support : claims.Support c s) (h : s.value c claims = .ok C)
    (holds : ∀ claim ∈ C.sides, claim.Holds) : Invariant c True s ∧ C.Describes c.problem c.weights := by
  have whole := h
  succeeds State.value at h
  obtain ⟨finals, label, found, rfl⟩ := h
  have inv := support.invariant holds
  refine ⟨inv, fun counting => ?_, fun deciding => ?_, fun deciding permits => ?_, nofun, nofun⟩
  · have constant (a) : (s.position c).term a = product (finals.map (·.value .allFalse)) := by
      have all := State.finals_all inv.1 found
      by_cases won : Wins (s.position c).rank (s.position c).goal a
      · obtain ⟨b, starts, holds⟩ := won.play
        rw [Position.term, indicator_pos won, all b, indicator_pos holds,
          inv.1.product_dependsOn b a fun x h => starts x h.2]
      · obtain ⟨b, -, fails⟩ : ∃ b, StartsAs (s.position c).rank a b ∧ ¬ (s.position c).goal b := by
          simpa using mt Wins.of_always won
        simp [Position.term, indicator_neg won, all b, indicator_neg fails]
    rw [← inv.2.value counting trivial, Position.value, funext constant, weightedSum_const, State.value_circuit]
    simp only [balancedProduct_eq, ← State.share_eq]
  · rw [State.value_deciding deciding inv whole .allFalse]
    grind [indicator]
  · have value := State.value_deciding deciding inv whole
    have model := inv.2.model
    have truth := inv.2.truth deciding trivial
    rw [← Context.Deciding.isTrue_iff deciding] at model truth
    rw [Context.Deciding.total_eq deciding]
    generalize hC : s.circuit claims finals _ label = C at value permits
    have flags : C.onlyTrue = (s.position c).onlyTrue ∧ C.onlyFalse = (s.position c).onlyFalse :=
      hC ▸ ⟨rfl, rfl⟩
    by_cases won : (s.position c).goal .allFalse
    · have one := (value _).trans (indicator_pos won)
      rw [one, bit_eq_one]
      refine truth (by simpa [Circuit.permits, one, flags] using permits) ⟨.allFalse, .of_always fun a _ => ?_⟩
      have := value a
      grind [indicator]
    · have zero := (value _).trans (indicator_neg won)
      rw [zero, bit_eq_zero, ← Bool.not_eq_true]
      intro wins
      obtain ⟨_, won⟩ := model (fun _ => by simpa [Circuit.permits, zero, flags] using permits) wins
      obtain ⟨a, -, holds⟩ := won.play
      simpa [zero, indicator_pos holds] using value a

def State.refute (s : State) (claims : Claims) (i : Nat) : Except String Circuit := do
  let (f, s) ← s.takeBoolean i
  pure { s.circuit { claims with sides := ⟨f.ref, .bottom⟩ :: claims.sides, drops := [] } [] 0 s.label with
    refutes := true }

theorem State.refute_spec {i : Nat} (support : claims.Support c s) (h : s.refute claims i = .ok C)
    (holds : ∀ claim ∈ C.sides, claim.Holds) :
    Invariant c False s ∧ (∀ a, ¬ (s.position c).goal a)
      ∧ C.value = 0 ∧ C.witness = none ∧ C.onlyTrue = (s.position c).onlyTrue := by
  succeeds refute at h
  obtain ⟨f, s₁, took, rfl⟩ := h
  simp only [circuit, List.reverse_nil, List.append_nil, List.mem_reverse, List.forall_mem_cons] at holds
  have inv := support False holds.2 nofun
  obtain ⟨_, _, rfl, -, taken, plain, position⟩ := State.takeBoolean_spec took inv.1
  refine ⟨inv, fun a => ?_, rfl, rfl, rfl⟩
  simp [position, holds.1.eq (taken.1.boolean plain) (fun _ => .inl rfl) a]

theorem State.refute_sound {i : Nat} (support : claims.Support c s) (h : s.refute claims i = .ok C)
    (holds : ∀ claim ∈ C.sides, claim.Holds) : C.Describes c.problem c.weights := by
  have ⟨inv, lost, zero, silent, flag⟩ := State.refute_spec support h holds
  have noModel (allowed : C.permits C.value = true ∨ c.Counting) (a) : c.problem.isTrue a = false := by
    refine Bool.eq_false_iff.mpr fun wins => ?_
    obtain ⟨_, won⟩ := inv.2.model (fun deciding => by
      simpa [Circuit.permits, zero, flag] using allowed.resolve_right (·.not_deciding deciding)) ⟨a, wins⟩
    exact won.play.elim fun b h => lost b h.2
  have total (allowed : C.permits C.value = true ∨ c.Counting) : c.problem.total c.weights.of = C.value :=
    zero ▸ weightedSum_zero fun a _ => by simp [noModel allowed a]
  exact ⟨(total <| .inr ·), fun _ => .inl zero, fun _ => (total <| .inl ·), fun _ => noModel, by simp [silent]⟩

def State.witness (c : Context) (s : State) (claims : Claims) (refuted : Option Nat) :
    Except String Circuit := do
  require c.Deciding "a count has no witness"
  require (s.eliminated = false) "an outermost variable has been eliminated"
  let witness := some (s.witnessLits c)
  match refuted with
  | some i =>
    require (Universal c.outermost) "an existential witness takes no factor"
    pure { ← s.refute claims i with witness }
  | none =>
    require (Existential c.outermost) "a universal witness takes a factor"
    pure { ← s.value c claims with witness, onlyTrue := true }

theorem State.witness_sound {refuted : Option Nat} (support : claims.Support c s)
    (h : s.witness c claims refuted = .ok C) (holds : ∀ claim ∈ C.sides, claim.Holds) :
    C.Describes c.problem c.weights := by
  cases refuted <;> succeeds State.witness at h <;> obtain ⟨deciding, kept, player, D, ending, rfl⟩ := h
  · have ⟨inv, plain⟩ := State.value_sound support ending holds
    have value := State.value_deciding deciding inv ending
    have flags : D.refutes = false ∧ D.onlyFalse = (s.position c).onlyFalse := by
      succeeds State.value at ending
      obtain ⟨_, _, -, rfl⟩ := ending
      exact ⟨rfl, rfl⟩
    have won (permits : (if D.value = 0 then !true else !D.onlyFalse) = true) :
        D.value = 1 ∧ D.onlyFalse = false := by
      have := plain.boolean deciding
      grind
    refine ⟨plain.counts, plain.boolean,
      fun _ permits => plain.decides deciding (by simp [Circuit.permits, won permits]),
      by simp [flags.1], ?_⟩
    rintro _ ⟨⟩
    refine ⟨deciding, fun permits => ?_⟩
    have ⟨one, off⟩ := won permits
    rw [(State.isTrueWith_iff deciding).mpr
      (inv.2.wins player kept trivial (flags.2 ▸ off) _ (.of_always fun a _ => ?_))]
    · exact (beq_iff_eq.mpr one).symm
    · have := value a
      grind [indicator]
  · have plain := State.refute_sound support ending holds
    have ⟨inv, lost, zero, _, flag⟩ := State.refute_spec support ending holds
    refine ⟨plain.counts, plain.boolean, plain.decides, plain.refutes, ?_⟩
    rintro _ ⟨⟩
    refine ⟨deciding, fun (permits : D.permits D.value = true) => ?_⟩
    show _ = (D.value == 1)
    rw [zero]
    refine Bool.eq_false_iff.mpr fun wins => ?_
    have won := inv.2.loses player kept (by simpa [Circuit.permits, zero, flag] using permits) _
      ((State.isTrueWith_iff deciding).mp wins)
    exact won.play.elim fun b h => lost b h.2

end Sumcert
