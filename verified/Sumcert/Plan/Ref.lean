import Sumcert.Plan.Clause

/-! The functions through which steps make gates, each with its value and its variables. -/

namespace Sumcert

def IsBoolean (f : Assignment → Int) : Prop := ∀ a, f a = 0 ∨ f a = 1

theorem IsBoolean.of_bit {f : Assignment → Int} {g : Assignment → Bool} (h : ∀ a, f a = bit (g a)) :
    IsBoolean f := fun a => by
  rw [h a]
  cases g a <;> simp

namespace Ref

def ofClauses (label : Label) (clauses : List Clause) : Ref :=
  ⟨.clauses label (varsOfAll clauses) clauses, rfl⟩

def parity (label : Label) (vars : VarSet) : Ref := ⟨.parity label vars, trivial⟩

def not : Ref → Ref
  | ⟨.not g, valid⟩ => ⟨g, valid⟩
  | ⟨g, valid⟩ => ⟨.not g, valid⟩

/-- Gate 0. -/
def top : Ref := ofClauses ⟨0, #[]⟩ []

def bottom : Ref := top.not

def product (label : Label) (f g : Ref) : Ref :=
  ⟨.product label (f.vars.union g.vars) f.gate g.gate, rfl, f.valid, g.valid⟩

def xor (label : Label) (f g : Ref) : Ref :=
  ⟨.xor label (f.vars.union g.vars) f.gate g.gate, rfl, f.valid, g.valid⟩

def sum (label : Label) (over : VarSet) (f : Ref) : Ref :=
  ⟨.sum label (f.vars.without over) over f.gate, rfl, f.valid⟩

def weightedSum (label : Label) (x : Nat) (w0 w1 : Int) (f : Ref) : Ref :=
  ⟨.weightedSum label (f.vars.erase x) x w0 w1 f.gate, rfl, f.valid⟩

/-- The clauses of a reference that is clausal. -/
@[inline] def clauses? (f : Ref) : Option (List Clause) :=
  match f.gate with
  | .clauses _ _ clauses => some clauses
  | _ => none

variable (label : Label) (f g : Ref) (a : Assignment) {x : Nat}

@[simp] theorem value_ofClauses (clauses : List Clause) :
    (ofClauses label clauses).value a = bit (clauses.all a.clause) := rfl

@[simp] theorem vars_ofClauses (clauses : List Clause) :
    (ofClauses label clauses).vars = varsOfAll clauses := rfl

@[simp] theorem value_not : f.not.value a = 1 - f.value a := by
  obtain ⟨gate, valid⟩ := f
  cases gate <;> simp only [Ref.not, value, Gate.value]
  omega

@[simp] theorem vars_not : f.not.vars = f.vars := by
  obtain ⟨gate, valid⟩ := f
  cases gate <;> rfl

@[simp] theorem value_top : top.value a = 1 := rfl
@[simp] theorem value_bottom : bottom.value a = 0 := rfl
@[simp] theorem value_product : (product label f g).value a = f.value a * g.value a := rfl
@[simp] theorem vars_product : (product label f g).vars = f.vars.union g.vars := rfl

@[simp] theorem value_xor :
    (xor label f g).value a = f.value a + g.value a - 2 * f.value a * g.value a := rfl

theorem value_sum (over : VarSet) :
    (sum label over f).value a = Sumcert.weightedSum (fun _ _ => 1) f.value over.toList a := rfl

@[simp] theorem value_sum_single :
    (sum label (.single x) f).value a = f.value (a.set x false) + f.value (a.set x true) := by
  simp [value_sum, VarSet.single, Sumcert.weightedSum]

@[simp] theorem vars_sum (over : VarSet) : (sum label over f).vars = f.vars.without over := rfl

theorem of_clauses? {f : Ref} {clauses : List Clause} (h : f.clauses? = some clauses) :
    f.vars = varsOfAll clauses ∧ ∀ a, f.value a = bit (clauses.all a.clause) := by
  obtain ⟨gate, valid⟩ := f
  cases gate <;> simp only [clauses?, reduceCtorEq, Option.some.injEq] at h
  subst h
  exact ⟨valid, fun _ => rfl⟩

/-- The conjunction of literals. -/
def cube (lits : List Lit) : Ref :=
  let clause := Clause.ofList (lits.map Lit.not)
  if clause.isTautology then bottom else (ofClauses label [clause]).not

@[simp] theorem value_cube (lits : List Lit) : (cube label lits).value a = bit (lits.all a.lit) := by
  have negated : a.clause (Clause.ofList (lits.map Lit.not)) = !lits.all a.lit := by
    rw [Clause.clause_ofList]
    induction lits <;> simp_all [Assignment.clause]
  simp only [cube]
  split
  · have := Clause.of_isTautology ‹_› a
    grind [value_bottom]
  · simp only [value_not, value_ofClauses, List.all_cons, negated, List.all_nil, Bool.and_true, bit_not]
    omega

@[inline] def restrictClauses (fixed : Nat → Option Bool) (clauses : List Clause) : List Clause :=
  (clauses.filter fun clause => !clause.any fun l => fixed l.var == some l.sign).map
    (·.filter fun l => (fixed l.var).isNone)

theorem all_restrictClauses (fixed : Nat → Option Bool) (clauses : List Clause) :
    (restrictClauses fixed clauses).all a.clause = clauses.all (a.under fixed).clause := by
  have one (clause : Clause) : (a.under fixed).clause clause
      = (clause.any (fun l => fixed l.var == some l.sign)
        || a.clause (clause.filter fun l => (fixed l.var).isNone)) := by
    induction clause with
    | nil => rfl
    | cons l rest ih => cases h : fixed l.var <;> grind [Assignment.clause, Assignment.lit]
  simp only [restrictClauses, List.all_map, List.all_filter, funext one, Bool.not_not, Function.comp]

theorem vars_restrictClauses {fixed : Nat → Option Bool} {clauses : List Clause}
    (h : x ∈ varsOfAll (restrictClauses fixed clauses)) : x ∈ varsOfAll clauses ∧ fixed x = none := by
  simp only [mem_varsOfAll, restrictClauses, List.mem_map, List.mem_filter] at *
  obtain ⟨_, ⟨clause, ⟨mem, -⟩, rfl⟩, l, kept, rfl⟩ := h
  have ⟨has, free⟩ := List.mem_filter.mp kept
  exact ⟨⟨clause, mem, l, has, rfl⟩, by simpa using free⟩

/-- The reference with the given values put in. -/
@[specialize] def restrict (fixed : Nat → Option Bool) : Ref :=
  let lits := litsOf fixed f.vars.toList
  if lits.isEmpty then f else
  match f.clauses?, f.not.clauses? with
  | some clauses, _ => ofClauses label (restrictClauses fixed clauses)
  | _, some clauses => (ofClauses label (restrictClauses fixed clauses)).not
  | _, _ => ⟨.restrict label (f.vars.without (varsOf lits)) lits f.gate, rfl, f.valid⟩

@[simp] theorem value_restrict (fixed : Nat → Option Bool) :
    (f.restrict label fixed).value a = f.value (a.under fixed) := by
  have put : f.value (a.put (litsOf fixed f.vars.toList)) = f.value (a.under fixed) :=
    f.dependsOn _ _ fun x mem => by simp [Assignment.put_litsOf, mem]
  simp only [restrict]
  split
  · next empty => rwa [List.isEmpty_iff.mp empty] at put
  split
  · next h => simp only [value_ofClauses, all_restrictClauses, (of_clauses? h).2]
  · next h _ =>
    have := (of_clauses? h).2 (a.under fixed)
    simp only [value_not, value_ofClauses, all_restrictClauses] at *
    omega
  · exact put

theorem vars_restrict {label : Label} {f : Ref} {fixed : Nat → Option Bool}
    (h : x ∈ (f.restrict label fixed).vars) : x ∈ f.vars ∧ fixed x = none := by
  have put (v : Bool) := @mem_litsOf fixed f.vars.toList (.of x v)
  simp only [restrict] at h
  split at h
  · cases _ : fixed x <;> simp_all
  split at h
  · next clausal => exact (of_clauses? clausal).1 ▸ vars_restrictClauses h
  · next clausal _ =>
    rw [← vars_not f, (of_clauses? clausal).1]
    exact vars_restrictClauses (by simpa only [vars_not, vars_ofClauses] using h)
  · have ⟨mem, free⟩ := VarSet.mem_without.mp h
    refine ⟨mem, Option.eq_none_iff_forall_ne_some.mpr fun v h => free (mem_varsOf.mpr ?_)⟩
    exact ⟨.of x v, (put v).mpr (by simp [mem, h]), by simp⟩

/-- The clauses, quantified. None has both literals of x, but that is cheaper to test than to prove. -/
def strikeAll (x : Nat) (clauses : List Clause) : List Clause :=
  (clauses.filter fun clause => !(.of x false ∈ clause && .of x true ∈ clause)).map (·.without x)

/-- The reference for both values of x. -/
def all (x : Nat) (f : Ref) : Ref :=
  match f.clauses? with
  | some clauses => ofClauses label (strikeAll x clauses)
  | none => ⟨.all label (f.vars.erase x) x f.gate, rfl, f.valid⟩

@[simp] theorem value_all :
    (f.all label x).value a = f.value (a.set x false) * f.value (a.set x true) := by
  unfold all
  split
  · next clauses h =>
    simp only [value_ofClauses, (of_clauses? h).2, ← bit_and]
    congr 1
    rw [Bool.eq_iff_iff]
    simp only [strikeAll, List.all_map, List.all_filter, Bool.and_eq_true, List.all_eq_true,
      Assignment.clause_set]
    grind
  · rfl

theorem vars_all {label : Label} {f : Ref} {y : Nat} (h : y ∈ (f.all label x).vars) :
    y ∈ f.vars ∧ y ≠ x := by
  unfold all at h
  split at h
  · next clausal =>
    simp only [(of_clauses? clausal).1, vars_ofClauses, mem_varsOfAll, strikeAll, List.mem_map] at *
    grind
  · exact VarSet.mem_erase.mp h

end Ref

end Sumcert
