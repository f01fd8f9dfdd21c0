import Sumcert.Basic.Table

/-! Tables made at one go. -/

namespace Sumcert.Table

variable {α : Type} {blank : α}

@[specialize] def tabulate (keys : List Nat) (f : Nat → α) : Table α blank :=
  keys.foldr (fun key table => table.set key (f key)) {}

@[simp] theorem get_tabulate (keys : List Nat) (f : Nat → α) (i : Nat) :
    (tabulate keys f : Table α blank).get i = if i ∈ keys then f i else blank := by
  unfold tabulate
  induction keys <;> simp <;> grind

def ofList (entries : List (Nat × α)) : Table (Option α) none :=
  entries.foldr (fun entry table => table.set entry.1 (some entry.2)) {}

@[simp] theorem get_ofList (entries : List (Nat × α)) (i : Nat) :
    (ofList entries).get i = entries.lookup i := by
  unfold ofList
  induction entries <;> simp <;> grind

end Sumcert.Table
