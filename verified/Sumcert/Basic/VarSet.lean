/-! Sets of variables, as ascending lists. -/

namespace Sumcert

structure VarSet where
  toList : List Nat
  ascending : toList.Pairwise (· < ·)
  deriving DecidableEq

namespace VarSet

instance : Membership Nat VarSet := ⟨fun s x => x ∈ s.toList⟩

@[simp] theorem mem_toList {s : VarSet} {x : Nat} : x ∈ s.toList ↔ x ∈ s := Iff.rfl

theorem nodup (s : VarSet) : s.toList.Nodup := s.ascending.imp Nat.ne_of_lt

def search (x : Nat) : List Nat → Bool
  | [] => false
  | y :: rest => if y < x then search x rest else y == x

theorem search_iff {x : Nat} {xs : List Nat} (h : xs.Pairwise (· < ·)) :
    search x xs = true ↔ x ∈ xs := by
  induction xs <;> grind [search, List.pairwise_cons]

instance (x : Nat) (s : VarSet) : Decidable (x ∈ s) :=
  decidable_of_iff (search x s.toList = true) (search_iff s.ascending)

def empty : VarSet := ⟨[], .nil⟩

def single (x : Nat) : VarSet := ⟨[x], by simp⟩

@[inline] def isEmpty (s : VarSet) : Bool := s.toList.isEmpty

def merge : List Nat → List Nat → List Nat
  | [], ys => ys
  | xs, [] => xs
  | xs@(x :: xs'), ys@(y :: ys') =>
    if x < y then x :: merge xs' ys
    else if y < x then y :: merge xs ys'
    else x :: merge xs' ys'
termination_by xs ys => xs.length + ys.length
decreasing_by all_goals grind

theorem mem_merge {z : Nat} {xs ys : List Nat} : z ∈ merge xs ys ↔ z ∈ xs ∨ z ∈ ys := by
  fun_induction merge xs ys <;> grind

theorem merge_ascending {xs ys : List Nat} (hx : xs.Pairwise (· < ·)) (hy : ys.Pairwise (· < ·)) :
    (merge xs ys).Pairwise (· < ·) := by
  fun_induction merge xs ys <;> simp_all only [List.pairwise_cons, mem_merge] <;> grind

def union (s t : VarSet) : VarSet :=
  ⟨merge s.toList t.toList, merge_ascending s.ascending t.ascending⟩

/-- The members of the first list that are in the second if `keep`, and otherwise those that are not. -/
def sieve (keep : Bool) : List Nat → List Nat → List Nat
  | [], _ => []
  | xs, [] => if keep then [] else xs
  | xs@(x :: xs'), ys@(y :: ys') =>
    if y < x then sieve keep xs ys'
    else if (x == y) == keep then x :: sieve keep xs' (if x == y then ys' else ys)
    else sieve keep xs' (if x == y then ys' else ys)
termination_by xs ys => xs.length + ys.length
decreasing_by all_goals grind

theorem sieve_sublist (keep : Bool) (xs ys : List Nat) : (sieve keep xs ys).Sublist xs := by
  fun_induction sieve keep xs ys <;> grind

theorem mem_sieve {keep : Bool} {z : Nat} {xs ys : List Nat} (hx : xs.Pairwise (· < ·))
    (hy : ys.Pairwise (· < ·)) : z ∈ sieve keep xs ys ↔ z ∈ xs ∧ (z ∈ ys ↔ keep = true) := by
  fun_induction sieve keep xs ys <;> grind [List.pairwise_cons]

def inter (s t : VarSet) : VarSet :=
  ⟨sieve true s.toList t.toList, s.ascending.sublist (sieve_sublist ..)⟩

def without (s t : VarSet) : VarSet :=
  ⟨sieve false s.toList t.toList, s.ascending.sublist (sieve_sublist ..)⟩

def erase (s : VarSet) (x : Nat) : VarSet := s.without (single x)

@[inline] def filter (s : VarSet) (keep : Nat → Bool) : VarSet :=
  ⟨s.toList.filter keep, s.ascending.filter _⟩

def unionPairs : List VarSet → List VarSet
  | s :: t :: rest => s.union t :: unionPairs rest
  | few => few

theorem length_unionPairs (sets : List VarSet) : (unionPairs sets).length = (sets.length + 1) / 2 := by
  fun_induction unionPairs sets with
  | case1 => grind
  | case2 few h => match few with
    | [] | [_] => simp
    | _ :: _ :: _ => exact (h _ _ _ rfl).elim

/-- The union of many sets, two at a time. -/
def unions : List VarSet → VarSet
  | [] => empty
  | [s] => s
  | s :: t :: rest => unions (unionPairs (s :: t :: rest))
termination_by sets => sets.length
decreasing_by grind [length_unionPairs]

def isAscending : List Nat → Bool
  | x :: rest@(y :: _) => x < y && isAscending rest
  | _ => true

theorem of_isAscending {xs : List Nat} (h : isAscending xs = true) : xs.Pairwise (· < ·) := by
  induction xs with
  | nil => simp
  | cons x rest ih => cases rest <;> grind [isAscending, List.pairwise_cons]

def ofList (xs : List Nat) : VarSet :=
  if h : isAscending xs then ⟨xs, of_isAscending h⟩ else unions (xs.map single)

variable {s t : VarSet} {x y : Nat}

@[simp, grind .] theorem not_mem_empty : ¬ x ∈ empty := List.not_mem_nil

@[simp, grind =] theorem mem_single : x ∈ single y ↔ x = y := List.mem_singleton

@[simp, grind =] theorem mem_union : x ∈ s.union t ↔ x ∈ s ∨ x ∈ t := mem_merge

@[simp, grind =] theorem mem_inter : x ∈ s.inter t ↔ x ∈ s ∧ x ∈ t :=
  (mem_sieve s.ascending t.ascending).trans (by simp)

@[simp, grind =] theorem mem_without : x ∈ s.without t ↔ x ∈ s ∧ x ∉ t :=
  (mem_sieve s.ascending t.ascending).trans (by simp)

@[simp, grind =] theorem mem_erase : x ∈ s.erase y ↔ x ∈ s ∧ x ≠ y := by simp [erase]

@[simp, grind =] theorem mem_filter {keep : Nat → Bool} : x ∈ s.filter keep ↔ x ∈ s ∧ keep x = true :=
  List.mem_filter

theorem isEmpty_iff : s.isEmpty = true ↔ ∀ x, x ∉ s := by
  simp [isEmpty, List.eq_nil_iff_forall_not_mem]

@[simp] theorem isEmpty_empty : empty.isEmpty = true := rfl

theorem mem_unionPairs {sets : List VarSet} : (∃ s ∈ unionPairs sets, x ∈ s) ↔ ∃ s ∈ sets, x ∈ s := by
  fun_induction unionPairs sets <;> simp [or_assoc, *]

@[simp] theorem mem_unions {sets : List VarSet} : x ∈ unions sets ↔ ∃ s ∈ sets, x ∈ s := by
  fun_induction unions sets with
  | case1 | case2 => simp
  | case3 s t rest ih => rw [ih, mem_unionPairs]

@[simp, grind =] theorem mem_ofList {xs : List Nat} : x ∈ ofList xs ↔ x ∈ xs := by
  unfold ofList
  split
  · rfl
  · simp only [mem_unions, List.mem_map]
    grind

end VarSet

end Sumcert
