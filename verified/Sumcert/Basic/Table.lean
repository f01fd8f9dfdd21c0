/-! An array that stands for a function on all natural numbers. -/

namespace Sumcert

/-- Every index that was never set has the value `blank`. -/
structure Table (α : Type) (blank : α) where
  cells : Array α := #[]

namespace Table

variable {α : Type} {blank : α}

@[inline] def get (t : Table α blank) (i : Nat) : α := t.cells.getD i blank

@[specialize] def extend (cells : Array α) (blank : α) : Nat → Array α
  | 0 => cells
  | more + 1 => extend (cells.push blank) blank more

@[inline] def set (t : Table α blank) (i : Nat) (value : α) : Table α blank :=
  if i < t.cells.size then ⟨t.cells.setIfInBounds i value⟩
  else ⟨(extend t.cells blank (i - t.cells.size)).push value⟩

/-- All indices from here on are blank. -/
@[inline] def size (t : Table α blank) : Nat := t.cells.size

theorem extend_eq (cells : Array α) (more : Nat) :
    extend cells blank more = cells ++ Array.replicate more blank := by
  induction more generalizing cells with
  | zero => simp [extend]
  | succ more ih => simp [extend, ih, Array.replicate_succ']

@[simp] theorem get_empty (i : Nat) : ({} : Table α blank).get i = blank := by simp [get]

@[simp] theorem get_set (t : Table α blank) (i j : Nat) (value : α) :
    (t.set i value).get j = if j = i then value else t.get j := by
  simp only [get, set, extend_eq, Array.getD_eq_getD_getElem?]
  split <;> grind

theorem get_of_size_le {t : Table α blank} {i : Nat} (h : t.size ≤ i) : t.get i = blank := by
  simp_all [get, size]

end Table

end Sumcert
