import Sumcert.Game.Fix
import Sumcert.Rules.Eliminate

/-! What `discard` and `hoist` have in common: variables that their inputs determine. -/

namespace Sumcert

variable {c : Context} {drops : Prop} {s s' : State} {i : Nat}

@[inline] def Table.setAll {α : Type} {blank : α} (table : Table α blank) (xs : VarSet) (value : α) :
    Table α blank :=
  xs.toList.foldl (·.set · value) table

@[simp] theorem Table.get_setAll {α : Type} {blank : α} (table : Table α blank) (xs : VarSet) (value : α)
    (y : Nat) : (table.setAll xs value).get y = if y ∈ xs then value else table.get y := by
  simp only [setAll, ← VarSet.mem_toList]
  induction xs.toList generalizing table <;> grind [Table.get_set]

def State.topRank (s : State) (vars : VarSet) : Nat := (vars.toList.map s.ranks.get).max?.getD 0

theorem State.le_topRank {vars : VarSet} {x : Nat} (mem : x ∈ vars) : s.ranks.get x ≤ s.topRank vars :=
  List.le_max?_getD_of_mem (List.mem_map_of_mem mem)

/-- A definition, and the top rank of its inputs. -/
def State.takeDefinition (s : State) (i : Nat) : Except String (Factor × Nat × State) := do
  let (d, s) ← s.takeBoolean i
  require (d.defines.isEmpty = false) s!"factor {i} defines nothing"
  let top := s.topRank (d.ref.vars.without d.defines)
  require (∀ x ∈ d.defines.toList, ¬ Universal (s.ranks.get x)) "a defined variable is universal"
  require (∀ x ∈ d.defines.toList, top ≤ s.ranks.get x) "a defined variable is outside an input"
  pure (d, top, s)

/-- What is known once a definition has been taken. -/
structure TookDefinition (c : Context) (drops : Prop) (s : State) (d : Factor) (top : Nat) : Prop where
  valid : s.Valid c
  taken : d.Taken c s
  plain : d.integer = false
  within : ∀ x, x ∈ d.defines → x ∈ d.ref.vars
  defines : Defines (d.ref.value · = 1) d.defines
  tracks : Tracks c drops ((s.position c).and (d.ref.value · = 1))
  inputs : ∀ y, y ∈ d.ref.vars → y ∉ d.defines → s.ranks.get y ≤ top
  defined : ∀ x, x ∈ d.defines → ¬ Universal (s.ranks.get x) ∧ top ≤ s.ranks.get x

theorem State.takeDefinition_spec {d : Factor} {top : Nat} (h : s.takeDefinition i = .ok (d, top, s'))
    (inv : Invariant c drops s) : TookDefinition c drops s' d top := by
  succeeds takeDefinition at h
  obtain ⟨d, s', took, some, notUniversal, inner, rfl, rfl, rfl⟩ := h
  obtain ⟨_, _, -, valid, taken, plain, position⟩ := State.takeBoolean_spec took inv.1
  have ⟨_, within, defines⟩ := taken.1.defines some
  exact ⟨valid, taken, plain, within, defines, position ▸ inv.2,
    fun y mem off => State.le_topRank (by simp [mem, off]), fun x mem => ⟨notUniversal x mem, inner x mem⟩⟩

theorem TookDefinition.wins_iff {d : Factor} {top : Nat} (h : TookDefinition c drops s d top) {ρ : Nat → Nat}
    (inputs : ∀ y, y ∉ d.defines → ρ y ≤ s.ranks.get y)
    (defined : ∀ x, x ∈ d.defines → ¬ Universal (ρ x) ∧ top ≤ ρ x) (start : Assignment) :
    Wins ρ (fun a => (s.position c).goal a ∧ d.ref.value a = 1) start ↔
      Wins ρ (fun a => (s.position c).goal (h.defines.solve a)) start
        ∧ ∀ x, x ∈ d.defines → ρ x = 0 → h.defines.solve start x = start x :=
  h.defines.wins_iff (S := (· ∈ d.ref.vars)) (fun a b same => congrArg (· = 1) (d.ref.dependsOn a b same))
    (by have := h.inputs; grind) _ _

/-- Summing over variables that the others determine leaves one term. -/
theorem weightedSum_determined {w w' : Nat → Bool → Int} {g : Assignment → Int}
    {solve : Assignment → Assignment}
    {xs ys : List Nat} (nodup : xs.Nodup) (distinct : ys.Nodup)
    (free : ∀ y ∈ ys, y ∈ xs ∧ w y = (fun _ => 1) ∧ w' y = skipped
      ∧ ∀ (a : Assignment) v, g (a.set y v) = g a ∧ solve (a.set y v) = solve a)
    (others : ∀ y, y ∉ ys → w y = w' y) (a : Assignment) :
    weightedSum w (fun b => g b * indicator (∀ y ∈ ys, solve b y = b y)) xs a = weightedSum w' g xs a := by
  induction ys generalizing w with
  | nil => exact weightedSum_congr (fun y _ => others y nofun) (by simp [indicator_pos])
  | cons y rest ih =>
    have ⟨absent, distinct⟩ := List.nodup_cons.mp distinct
    have ⟨mem, ones, skips, same⟩ := free y (.head _)
    rw [← ih (w := fun z => if z = y then skipped else w z) distinct
      (fun z mem => by simpa [show z ≠ y by grind] using free z (.tail _ mem)) (by grind)]
    refine weightedSum_local nodup mem (by grind) (fun b => ?_) a
    have rest (v : Bool) : (∀ z ∈ rest, solve b z = b.set y v z) ↔ ∀ z ∈ rest, solve b z = b z := by grind
    simp only [ones, (same b _).1, (same b _).2, List.forall_mem_cons, rest]
    cases solve b y <;> simp [skipped, indicator_neg]

end Sumcert
