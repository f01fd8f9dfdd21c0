import Sumcert.Plan.Ref
import Sumcert.Plan.Valid

/-! The live factors, and which of them have a literal. -/

namespace Sumcert

structure Factor where
  ref : Ref
  integer : Bool := false
  defines : VarSet := .empty

/-- What a factor demands of an assignment. An integer one demands nothing. -/
def Factor.holds (f : Factor) (a : Assignment) : Prop := f.integer = false → f.ref.value a = 1

/-- What a factor multiplies a term by. -/
def Factor.weight (f : Factor) (a : Assignment) : Int := if f.integer then f.ref.value a else 1

/-- What a factor's number stands for. -/
inductive Slot where
  | dead
  | unbuilt (root : Lit) (vars : VarSet)
  | live (factor : Factor)

namespace Slot

def vars : Slot → VarSet
  | dead => .empty
  | unbuilt _ vars => vars
  | live f => f.ref.vars

def isDead : Slot → Bool
  | dead => true
  | _ => false

@[simp] theorem isDead_iff {slot : Slot} : slot.isDead = true ↔ slot = dead := by
  cases slot <;> simp [isDead]

def holds (P : Problem) (a : Assignment) : Slot → Prop
  | dead => True
  | unbuilt root _ => P.operand root a = true
  | live f => f.holds a

def weight (a : Assignment) : Slot → Int
  | live f => f.weight a
  | _ => 1

/-- The clauses of a factor that is clausal. Such a factor is never integer. -/
@[inline] def clauses? : Slot → Option (List Clause)
  | live f => if f.integer then none else f.ref.clauses?
  | _ => none

/-- The clause of a factor that is clausal and has exactly one. -/
@[inline] def clause? (slot : Slot) : Option Clause :=
  match slot.clauses? with
  | some [clause] => some clause
  | _ => none

theorem of_clauses? {slot : Slot} {clauses : List Clause} (h : slot.clauses? = some clauses) :
    slot.vars = varsOfAll clauses ∧ (∀ a, slot.weight a = 1)
      ∧ ∀ P a, slot.holds P a ↔ clauses.all a.clause = true := by
  cases slot <;> simp only [clauses?, reduceCtorEq, Option.ite_none_left_eq_some] at h
  simp [vars, weight, holds, Factor.weight, Factor.holds, h.1, Ref.of_clauses? h.2]

theorem clause?_iff {slot : Slot} {clause : Clause} :
    slot.clause? = some clause ↔ slot.clauses? = some [clause] := by
  unfold clause?; split <;> simp_all

theorem holds_of_clause? {slot : Slot} {clause : Clause} (h : slot.clause? = some clause) (P : Problem)
    (a : Assignment) : slot.holds P a ↔ a.clause clause = true := by
  simp [(of_clauses? (clause?_iff.mp h)).2.2]

def has (slot : Slot) (l : Lit) : Bool :=
  match slot.clauses? with
  | some clauses => clauses.any (l ∈ ·)
  | none => l.var ∈ slot.vars

def lits (slot : Slot) : List Lit :=
  match slot.clauses? with
  | some clauses => clauses.flatten
  | none => slot.vars.toList.flatMap fun x => [.of x true, .of x false]

theorem mem_lits {slot : Slot} {l : Lit} (h : slot.has l = true) : l ∈ slot.lits := by
  unfold has at h
  unfold lits
  split at h
  · simpa using h
  · refine List.mem_flatMap.mpr ⟨l.var, by simpa using h, ?_⟩
    simp [Lit.eq_iff]

theorem mem_vars {slot : Slot} {l : Lit} :
    l.var ∈ slot.vars ↔ slot.has l = true ∨ slot.has l.not = true := by
  unfold has
  split
  · next h =>
    simp only [(of_clauses? h).1, mem_varsOfAll, List.any_eq_true, decide_eq_true_eq]
    constructor
    · rintro ⟨clause, mem, m, hm, same⟩
      rcases Lit.eq_or_eq_not same with rfl | rfl
      · exact .inl ⟨clause, mem, hm⟩
      · exact .inr ⟨clause, mem, hm⟩
    · grind
  · simp

@[simp] theorem dead_has (l : Lit) : dead.has l = false := by simp [has, clauses?, vars]

end Slot

/-- By a literal's code, the numbers of factors that may have it, the newest first. -/
abbrev Holders := Table (List Nat) []

def Holders.add (i : Nat) (holders : Holders) (l : Lit) : Holders :=
  let known := holders.get l.code
  if known.head? == some i then holders else holders.set l.code (i :: known)

theorem Holders.mem_addAll {holders : Holders} {i k : Nat} {l : Lit} {lits : List Lit}
    (h : k ∈ holders.get l.code ∨ k = i ∧ l ∈ lits) :
    k ∈ (lits.foldl (Holders.add i) holders).get l.code := by
  induction lits generalizing holders with
  | nil => simpa using h
  | cons m rest ih =>
    refine ih ?_
    have := @List.mem_of_head? _ (holders.get m.code) i
    simp only [Holders.add]
    split <;> grind [Table.get_set]

structure Factors where
  slots : Table Slot .dead := {}
  holders : Holders := {}
  complete : ∀ i l, (slots.get i).has l = true → i ∈ holders.get l.code := by simp

def productBelow (f : Nat → Int) : Nat → Int
  | 0 => 1
  | k + 1 => productBelow f k * f k

theorem productBelow_congr {f g : Nat → Int} {k : Nat} (h : ∀ i < k, f i = g i) :
    productBelow f k = productBelow g k := by
  induction k <;> grind [productBelow]

theorem productBelow_ones {f : Nat → Int} {j k : Nat} (le : j ≤ k) (h : ∀ i, j ≤ i → f i = 1) :
    productBelow f k = productBelow f j := by
  induction le <;> simp_all [productBelow]

theorem productBelow_split {f : Nat → Int} {i k : Nat} (lt : i < k) :
    productBelow f k = productBelow (fun j => if j = i then 1 else f j) k * f i := by
  induction k with
  | zero => omega
  | succ k ih =>
    by_cases h : k = i
    · have : productBelow (fun j => if j = i then 1 else f j) k = productBelow f k :=
        productBelow_congr (by grind)
      grind [productBelow]
    · simp only [productBelow, ih (by omega), h, if_false]
      grind

namespace Factors

@[inline] def get (fs : Factors) (i : Nat) : Slot := fs.slots.get i

/-- The number after the highest that a factor has had. -/
@[inline] def next (fs : Factors) : Nat := fs.slots.size

def set (fs : Factors) (i : Nat) (slot : Slot) : Factors where
  slots := fs.slots.set i slot
  holders := slot.lits.foldl (Holders.add i) fs.holders
  complete k l has := by
    refine Holders.mem_addAll ?_
    rw [Table.get_set] at has
    split at has
    · exact .inr ⟨‹_›, Slot.mem_lits has⟩
    · exact .inl (fs.complete k l has)

@[simp] theorem get_set (fs : Factors) (i j : Nat) (slot : Slot) :
    (fs.set i slot).get j = if j = i then slot else fs.get j := Table.get_set ..

theorem get_of_next_le {fs : Factors} {i : Nat} (h : fs.next ≤ i) : fs.get i = .dead :=
  Table.get_of_size_le h

/-- Whether a live factor has the literal. -/
def has (fs : Factors) (l : Lit) : Bool := (fs.holders.get l.code).any fun i => (fs.get i).has l

theorem has_iff {fs : Factors} {l : Lit} : fs.has l = true ↔ ∃ i, (fs.get i).has l = true := by
  simp only [has, List.any_eq_true]
  exact ⟨fun ⟨i, _, h⟩ => ⟨i, h⟩, fun ⟨i, h⟩ => ⟨i, fs.complete i l h, h⟩⟩

def occurs (fs : Factors) (x : Nat) : Bool := fs.has (.of x true) || fs.has (Lit.of x true).not

theorem occurs_iff {fs : Factors} {x : Nat} : fs.occurs x = true ↔ ∃ i, x ∈ (fs.get i).vars := by
  have (i : Nat) := @Slot.mem_vars (fs.get i) (.of x true)
  simp only [Lit.var_of] at this
  simp only [occurs, Bool.or_eq_true, has_iff, this, exists_or]

theorem not_occurs {fs : Factors} {x : Nat} (h : fs.occurs x = false) (i : Nat) : x ∉ (fs.get i).vars :=
  fun mem => by simp [occurs_iff.mpr ⟨i, mem⟩] at h

/-- The conjunction of the Boolean factors, as they stand. -/
def holds (fs : Factors) (P : Problem) (a : Assignment) : Prop := ∀ i, (fs.get i).holds P a

/-- The product of the integer factors, as they stand. -/
def weight (fs : Factors) (a : Assignment) : Int := productBelow (fun i => (fs.get i).weight a) fs.next

theorem weight_eq (fs : Factors) (a : Assignment) {k : Nat} (le : fs.next ≤ k) :
    fs.weight a = productBelow (fun i => (fs.get i).weight a) k :=
  (productBelow_ones le fun i h => by simp [get_of_next_le h, Slot.weight]).symm

theorem weight_congr {fs gs : Factors} {a b : Assignment}
    (h : ∀ i, (fs.get i).weight a = (gs.get i).weight b) : fs.weight a = gs.weight b := by
  rw [fs.weight_eq a (Nat.le_max_left _ gs.next), gs.weight_eq b (Nat.le_max_right fs.next _), funext h]

/-- `gs` is `fs` without factor i. -/
def Lacks (gs fs : Factors) (i : Nat) : Prop := ∀ j, gs.get j = if j = i then .dead else fs.get j

theorem lacks_set_dead (fs : Factors) (i : Nat) : (fs.set i .dead).Lacks fs i := fun _ => get_set ..

theorem lacks_of_dead {fs : Factors} {i : Nat} (h : fs.get i = .dead) (slot : Slot) :
    fs.Lacks (fs.set i slot) i := by
  intro j; rw [get_set]; grind

theorem Lacks.holds {gs fs : Factors} {i : Nat} (h : gs.Lacks fs i) (P : Problem) (a : Assignment) :
    fs.holds P a ↔ gs.holds P a ∧ (fs.get i).holds P a := by
  simp only [Factors.holds, h _]
  refine ⟨fun all => ⟨fun j => ?_, all i⟩, fun ⟨others, one⟩ j => ?_⟩
  · split
    · trivial
    · exact all j
  · have := others j
    grind

theorem Lacks.weight {gs fs : Factors} {i : Nat} (h : gs.Lacks fs i) (a : Assignment) :
    fs.weight a = gs.weight a * (fs.get i).weight a := by
  let k := fs.next + gs.next + i + 1
  rw [fs.weight_eq a (k := k) (by omega), gs.weight_eq a (k := k) (by omega),
    productBelow_split (i := i) (by omega)]
  congr 2
  funext j
  rw [h j]
  split <;> rfl

end Factors

end Sumcert
