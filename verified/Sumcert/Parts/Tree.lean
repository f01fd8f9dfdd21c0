import Sumcert.Basic.Require
import Sumcert.Plan.Valid

/-! The tree of a split. Every assignment obeys exactly one of its cubes. -/

namespace Sumcert

/-- Literals by ascending variable, without repeats. -/
def sortLits (lits : List Lit) : List Lit := (VarSet.ofList (lits.map Lit.code)).toList.map Lit.mk

@[simp] theorem mem_sortLits {lits : List Lit} {l : Lit} : l ∈ sortLits lits ↔ l ∈ lits := by
  cases l
  simp only [sortLits, List.mem_map, VarSet.mem_toList, VarSet.mem_ofList]
  grind [cases Lit]

@[simp] theorem all_sortLits (lits : List Lit) (f : Lit → Bool) : (sortLits lits).all f = lits.all f := by
  rw [Bool.eq_iff_iff]
  simp

/-- No variable has both signs. -/
def Consistent (lits : List Lit) : Prop := ∀ l ∈ lits, ∀ m ∈ lits, l.var = m.var → l = m

/-- The cubes of the leaves. `pending` has those of the trees that are still to be read. -/
def readTree (pending : List (List Lit)) (done : List (List Lit)) :
    List Int → Except String (List (List Lit))
  | [] => do
    require pending.isEmpty "the split's tree is cut short"
    return done.reverse
  | entry :: rest => do
    let cube :: later := pending | throw "something follows the split's tree"
    if entry = 0 then readTree later (cube :: done) rest
    else
      let l := Lit.ofInt entry
      require (∀ m ∈ cube, m.var ≠ l.var) s!"a cube has variable {l.var} twice"
      readTree ((l :: cube) :: (l.not :: cube) :: later) done rest

/-- How many of the cubes an assignment obeys. -/
def obeyed (cubes : List (List Lit)) (a : Assignment) : Nat := cubes.countP (·.all a.lit)

theorem readTree_ok {pending done cubes : List (List Lit)} {tree : List Int} {allowed : Nat → Prop}
    (ok : readTree pending done tree = .ok cubes) (entries : ∀ v ∈ tree, v ≠ 0 → allowed v.natAbs)
    (good : ∀ cube, cube ∈ pending ∨ cube ∈ done → Consistent cube ∧ ∀ l ∈ cube, allowed l.var) :
    (∀ a, obeyed cubes a = obeyed pending a + obeyed done a)
      ∧ ∀ cube ∈ cubes, Consistent cube ∧ ∀ l ∈ cube, allowed l.var := by
  induction tree generalizing pending done with
  | nil =>
    simp only [readTree, bind_ok, require_ok, pure_ok, exists_const] at ok
    obtain ⟨empty, rfl⟩ := ok
    exact ⟨by simp_all [obeyed], fun cube mem => good cube (.inr (List.mem_reverse.mp mem))⟩
  | cons entry rest ih =>
    obtain _ | ⟨cube, later⟩ := pending
    · simp [readTree] at ok
    have others (v) (mem : v ∈ rest) := entries v (.tail _ mem)
    simp only [readTree] at ok
    split at ok
    · refine (ih ok others (by grind)).imp_left fun count a => ?_
      rw [count]
      simp only [obeyed, List.countP_cons]
      omega
    · have ⟨fresh, ok⟩ := require_bind_ok.mp ok
      have : allowed (Lit.ofInt entry).var := by simpa [Lit.ofInt] using entries entry (.head _) ‹_›
      generalize Lit.ofInt entry = l at *
      have ⟨consistent, within⟩ := good cube (.inl (.head _))
      have extended (m : Lit) (same : m.var = l.var) :
          Consistent (m :: cube) ∧ ∀ l ∈ m :: cube, allowed l.var := by
        unfold Consistent at *
        grind
      have := extended l rfl
      have := extended l.not l.var_not
      refine (ih ok others (by grind)).imp_left fun count a => ?_
      rw [count]
      simp only [obeyed, List.countP_cons, List.all_cons, a.lit_not]
      by_cases h : a.lit l = true <;> simp [h]

/-- The cubes share out the assignments to variables of the outermost rank. -/
structure Problem.IsSplit (P : Problem) (cubes : List (List Lit)) : Prop where
  once : ∀ a, obeyed cubes a = 1
  played : P.question = .decide → P.outermost ≠ 0
  consistent : ∀ cube ∈ cubes, Consistent cube
  outermost : ∀ cube ∈ cubes, ∀ l ∈ cube, P.rank l.var = P.outermost

def Problem.readSplit (P : Problem) (tree : List Int) : Except String (List (List Lit)) := do
  let rank := P.outermost
  -- This never fails for a valid problem.
  require (P.question = .decide → rank ≠ 0) "the outermost rank is counted"
  require (∀ v ∈ tree, v ≠ 0 → v.natAbs ≤ P.n ∧ P.rank v.natAbs = rank)
    "the split has a variable that is not of the outermost rank"
  return (← readTree [[]] [] tree).map sortLits

theorem Problem.readSplit_ok {P : Problem} {tree : List Int} {cubes : List (List Lit)}
    (ok : P.readSplit tree = .ok cubes) : P.IsSplit cubes := by
  simp only [readSplit, bind_ok, require_ok, pure_ok, exists_const] at ok
  obtain ⟨played, entries, unsorted, read, rfl⟩ := ok
  have ⟨count, good⟩ := readTree_ok (allowed := (P.rank · = P.outermost)) read
    (fun v mem nonzero => (entries v mem nonzero).2) (by simp [Consistent])
  refine ⟨fun a => ?_, played, ?_, ?_⟩
  · simpa [obeyed, Function.comp_def] using count a
  · simpa [Consistent] using fun cube mem => (good cube mem).1
  · simpa using fun cube mem => (good cube mem).2

theorem Problem.IsSplit.covers {P : Problem} {cubes : List (List Lit)} (split : P.IsSplit cubes)
    (a : Assignment) : ∃ cube ∈ cubes, cube.all a.lit = true :=
  List.countP_pos_iff.mp (Nat.lt_of_lt_of_eq Nat.one_pos (split.once a).symm)

/-! ## Putting literals in -/

theorem Assignment.put_of_obeys {a : Assignment} {lits : List Lit} (obeys : lits.all a.lit = true) :
    a.put lits = a := by
  funext x
  induction lits <;> grind [Assignment.lit]

theorem Assignment.put_append (a : Assignment) (first second : List Lit) :
    a.put (first ++ second) = (a.put second).put first := by
  induction first <;> simp [Assignment.put, *]

theorem Consistent.put_var {lits : List Lit} (h : Consistent lits) (a : Assignment) {l : Lit}
    (mem : l ∈ lits) : a.put lits l.var = l.sign := by
  induction lits <;> grind [Consistent]

theorem Consistent.obeyed {lits : List Lit} (h : Consistent lits) (a : Assignment) :
    lits.all (a.put lits).lit = true := by
  simpa [Assignment.lit] using fun l => h.put_var a (l := l)

theorem Consistent.put_sortLits {lits : List Lit} (h : Consistent (sortLits lits)) (a : Assignment) :
    a.put (sortLits lits) = a.put lits := by
  have unsorted : Consistent lits := by simpa [Consistent] using h
  funext x
  by_cases named : ∃ l ∈ lits, l.var = x
  · obtain ⟨l, mem, rfl⟩ := named
    rw [h.put_var a (by simpa), unsorted.put_var a mem]
  · rw [a.put_of_not_mem (by simpa using named), a.put_of_not_mem (by simpa using named)]

theorem Consistent.of_ascending {lits : List Lit} (h : VarSet.isAscending (lits.map Lit.var) = true) :
    Consistent lits := by
  have ascending := VarSet.of_isAscending h
  clear h
  induction lits <;> grind [Consistent, List.pairwise_cons]

end Sumcert
