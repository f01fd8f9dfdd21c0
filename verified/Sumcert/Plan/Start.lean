import Sumcert.Game.Quantify
import Sumcert.Plan.Take

/-! The state before the first step. -/

namespace Sumcert

variable {c : Context} {drops : Prop}

/-- One factor for each conjunct. Gate 0 comes before theirs. -/
def Problem.conjuncts (P : Problem) (order : Array Nat) : List Slot :=
  let clauses := (P.clauses.zipIdx 1).map fun (clause, number) =>
    Slot.live { ref := .ofClauses ⟨number, order⟩ [clause] }
  let parities := (P.parities.zipIdx (1 + P.clauses.length)).map fun (parity, number) =>
    let ref := Ref.parity ⟨number, order⟩ (.ofList parity.vars)
    Slot.live { ref := if parity.odd then ref else ref.not }
  clauses ++ parities ++ P.freeInRoots.map fun (root, vars) => .unbuilt root vars

def Factors.addAll (fs : Factors) (slots : List Slot) : Factors :=
  slots.foldl (fun fs slot => fs.set fs.next slot) fs

def State.start (P : Problem) : State :=
  let order := Array.range (P.n + 1)
  { factors := Factors.addAll {} (P.conjuncts order)
    ranks := ⟨#[0] ++ P.ranks⟩
    label := ⟨1 + P.clauses.length + P.parities.length + P.roots.length, order⟩
    clock := P.n }

theorem State.start_ranks (P : Problem) : (State.start P).ranks.get = P.rank := by
  funext x
  simp only [State.start, Table.get, Problem.rank, Array.getD_eq_getD_getElem?, Array.getElem?_append]
  cases x <;> simp

theorem Factors.addAll_all (fs : Factors) (slots : List Slot) (Q : Slot → Prop) (dead : Q .dead) :
    (∀ i, Q ((fs.addAll slots).get i)) ↔ (∀ i, Q (fs.get i)) ∧ ∀ slot ∈ slots, Q slot := by
  induction slots generalizing fs with
  | nil => simp [addAll]
  | cons slot rest ih =>
    refine (ih (fs.set fs.next slot)).trans ?_
    have free := fs.get_of_next_le (Nat.le_refl _)
    simp only [Factors.get_set, List.forall_mem_cons, ← and_assoc]
    refine and_congr_left' ⟨fun all => ⟨fun i => ?_, by simpa using all fs.next⟩, by grind⟩
    have := all i
    grind

theorem Problem.all_conjuncts (P : Problem) (order : Array Nat) (Q : Slot → Prop) :
    (∀ slot ∈ P.conjuncts order, Q slot) ↔
      ((∀ entry ∈ P.clauses.zipIdx 1, Q (.live { ref := .ofClauses ⟨entry.2, order⟩ [entry.1] }))
      ∧ ∀ entry ∈ P.parities.zipIdx (1 + P.clauses.length),
        Q (.live { ref := if entry.1.odd then .parity ⟨entry.2, order⟩ (.ofList entry.1.vars)
          else (Ref.parity ⟨entry.2, order⟩ (.ofList entry.1.vars)).not }))
      ∧ ∀ entry ∈ P.freeInRoots, Q (.unbuilt entry.1 entry.2) := by
  simp only [Problem.conjuncts, List.forall_mem_append, List.forall_mem_map]

theorem Problem.Valid.parity_value {P : Problem} (valid : P.Valid) {parity : Parity} (mem : parity ∈ P.parities)
    (label : Label) (a : Assignment) :
    (if parity.odd then Ref.parity label (.ofList parity.vars)
      else (Ref.parity label (.ofList parity.vars)).not).value a
      = bit (odd (parity.vars.map a) == parity.odd) := by
  have value : (Ref.parity label (.ofList parity.vars)).value a = bit (odd (parity.vars.map a)) := by
    simp [Ref.parity, Ref.value, Gate.value, VarSet.ofList, (valid.2.2.1 parity mem).1]
  cases parity.odd <;> simp [value, bit_not]

theorem forall_zipIdx {α : Type} {items : List α} {k : Nat} {Q : α → Prop} :
    (∀ entry ∈ items.zipIdx k, Q entry.1) ↔ ∀ item ∈ items, Q item := by
  rw [← List.forall_mem_map (f := Prod.fst) (P := Q), List.zipIdx_map_fst]

theorem State.start_holds (valid : c.problem.Valid) (a : Assignment) :
    (State.start c.problem).factors.holds c.problem a ↔ c.problem.holds a = true := by
  refine (Factors.addAll_all _ _ (Slot.holds c.problem a) trivial).trans ?_
  rw [and_iff_right (by simp [Factors.get, Slot.holds]), Problem.all_conjuncts]
  simp only [Problem.holds, Bool.and_eq_true, List.all_eq_true]
  refine and_congr (and_congr (.trans ?_ (forall_zipIdx (k := 1)))
    (.trans (forall₂_congr fun entry mem => ?_) (forall_zipIdx (k := 1 + c.problem.clauses.length)))) ?_
  · simp [Slot.holds, Factor.holds]
  · simp [Slot.holds, Factor.holds, valid.parity_value (List.fst_mem_of_mem_zipIdx mem)]
  · simp only [Problem.freeInRoots, List.forall_mem_map]
    rfl

theorem State.start_weight (P : Problem) (a : Assignment) : (State.start P).factors.weight a = 1 := by
  refine productBelow_ones (Nat.zero_le _) fun i _ => ?_
  refine (Factors.addAll_all _ _ (·.weight a = 1) rfl).mpr ⟨by simp [Factors.get, Slot.weight], ?_⟩ i
  simp [Problem.all_conjuncts, Slot.weight, Factor.weight]

theorem State.start_valid (c : Context) : (State.start c.problem).Valid c := by
  have usable (x) (mem : x ∈ c.problem.mentioned) : Usable c (State.start c.problem).summed.get x :=
    ⟨c.valid.isVar_of_mentioned mem, Table.get_empty x, c.outermost_eq ▸ Problem.outermost_le mem⟩
  simp only [Problem.mentioned, List.mem_append, List.mem_flatMap] at usable
  refine ⟨(Factors.addAll_all _ _ (Slot.Valid c _ _) trivial).mpr ⟨by simp [Factors.get, Slot.Valid], ?_⟩,
    by simp [State.start]⟩
  refine (Problem.all_conjuncts ..).mpr ⟨⟨fun entry mem => ?_, fun entry mem => ?_⟩, fun entry mem => ?_⟩
  · refine Factor.Valid.ofClauses fun clause only l has =>
      usable _ (.inl (.inl ⟨clause, ?_, List.mem_map_of_mem has⟩))
    exact List.mem_singleton.mp only ▸ List.fst_mem_of_mem_zipIdx mem
  · have mem := List.fst_mem_of_mem_zipIdx mem
    refine Factor.Valid.plain (fun x has => usable x (.inl (.inr ⟨_, mem, VarSet.mem_ofList.mp ?_⟩)))
      (.of_bit (c.valid.parity_value mem _))
    split at has <;> exact has
  · exact ⟨fun x has => usable x (.inr ⟨_, mem, has⟩), c.valid.root_dependsOn mem⟩

/-- A sum may leave out the variables that it passes over. -/
theorem weightedSum_skipped (w : Nat → Bool → Int) (f : Assignment → Int) (keep : Nat → Bool) (xs : List Nat)
    {a : Assignment} (others : ∀ x, keep x = false → a x = false) :
    weightedSum (fun x => if keep x then w x else skipped) f xs a = weightedSum w f (xs.filter keep) a := by
  induction xs generalizing a with
  | nil => rfl
  | cons x rest ih =>
    cases h : keep x
    · simp [weightedSum, h, skipped, Assignment.set_of_eq (others x h), ih others]
    · simp [weightedSum, h, ih (a := a.set x false) (by grind), ih (a := a.set x true) (by grind)]

theorem Problem.isTrue_iff (P : Problem) (a : Assignment) :
    P.isTrue a = true ↔ Wins P.rank (P.holds · = true) a := P.quantify_iff_wins ..

theorem State.start_sound (c : Context) : Invariant c drops (State.start c.problem) := by
  have unfixed (a : Assignment) : a.under (State.start c.problem).fixed.get = a :=
    funext fun x => by simp [State.start]
  have position : (State.start c.problem).position c =
      { rank := c.problem.rank, fixed := fun _ => none, summed := fun _ => false
        goal := (c.problem.holds · = true), product := fun _ => 1
        repairs := [], onlyTrue := false, onlyFalse := false, eliminated := false } := by
    simp only [State.position, unfixed, State.start_holds c.valid, State.start_weight, State.start_ranks]
    congr 1
  refine ⟨State.start_valid c, position ▸ ?_⟩
  refine ⟨fun _ => .inl rfl, fun _ _ => ?_, fun _ => (exists_congr c.problem.isTrue_iff).mp,
    fun _ _ _ => (exists_congr c.problem.isTrue_iff).mpr, fun _ _ _ _ _ => id, fun _ _ _ _ => id⟩
  rw [Problem.total, Problem.counted, ← weightedSum_skipped (a := .allFalse) _ _ _ _ fun _ _ => rfl]
  refine weightedSum_congr (fun x _ => ?_) fun a _ => ?_
  · by_cases zero : c.problem.rank x = 0 <;> simp [Position.weight, zero]
  · simp only [Position.term, ← Problem.isTrue_iff]
    cases c.problem.isTrue a <;> simp [indicator]

end Sumcert
