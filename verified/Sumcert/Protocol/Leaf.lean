import Sumcert.Protocol.Extension

/-! The extensions of parities and of conjunctions of clauses, which the checker computes itself. -/

namespace Sumcert

variable {m : Modulus}

def parityAt (s : Point m) : List Nat → Elem m
  | [] => 0
  | x :: rest =>
    let v := parityAt s rest
    line v (1 - v) (s.get x)

theorem parityAt_extends {xs : List Nat} (nodup : xs.Nodup) :
    Extends (m := m) (parityAt · xs) fun a => .ofBool (odd (xs.map a)) := by
  induction xs with
  | nil => exact .const 0
  | cons x rest ih =>
    have ⟨absent, nodup⟩ := List.nodup_cons.mp nodup
    have same (a : Assignment) (v) : rest.map (a.set x v) = rest.map a :=
      List.map_congr_left (by grind)
    have inner := ih nodup
    refine (inner.branch inner.not (inner.ignores (by simp [same]))
      (inner.not.ignores (by simp [same]))).congr fun a => ?_
    simp only [List.map_cons, odd]
    cases a x <;> cases odd (rest.map a) <;> simp <;> grind

/-- The extension of the negation of a clause whose variables differ. -/
def falsifiedAt (s : Point m) : Clause → Elem m
  | [] => 1
  | l :: rest => (if l.sign then 1 - s.get l.var else s.get l.var) * falsifiedAt s rest

theorem falsifiedAt_extends {clause : Clause} (nodup : (clause.map Lit.var).Nodup) :
    Extends (m := m) (falsifiedAt · clause) fun a => .ofBool (!a.clause clause) := by
  induction clause with
  | nil => exact .const 1
  | cons l rest ih =>
    have ⟨absent, nodup⟩ := List.nodup_cons.mp nodup
    have inner := ih nodup
    have free := inner.ignores (x := l.var) fun a v =>
      congrArg (fun b => Elem.ofBool (!b)) ((clause_dependsOn rest).set (by simpa using absent) a v)
    have literal : Extends (m := m) (fun s => if l.sign then 1 - s.get l.var else s.get l.var)
        fun a => .ofBool (!a.lit l) :=
      ⟨by clear ih inner; grind [Affine, line], fun s a corner => by
        simp only [corner l.var, Assignment.lit]
        cases l.sign <;> cases a l.var <;> simp <;> grind⟩
    refine (bilinear_mul.extends literal inner (shared := []) fun x _ => ?_).congr fun a => ?_
    · by_cases same : l.var = x
      · exact .inr (same ▸ free)
      · exact .inl fun s r => by simp [same]
    · simp only [Assignment.clause, List.any_cons]
      cases a.lit l <;> cases rest.any a.lit <;> simp <;> grind

/-! ## Several clauses -/

/-- The clauses once the literal is true. -/
def assuming (l : Lit) : List Clause → List Clause
  | [] => []
  | clause :: rest =>
    if clause.any (· = l) then assuming l rest
    else if clause.any (· = l.not) then clause.filter (· ≠ l.not) :: assuming l rest
    else clause :: assuming l rest

theorem all_assuming (a : Assignment) (l : Lit) (clauses : List Clause) :
    (assuming l clauses).all a.clause = clauses.all (a.set l.var l.sign).clause := by
  have value (k : Lit) : (a.set l.var l.sign).lit k = true ↔ k = l ∨ k ≠ l.not ∧ a.lit k = true := by
    simp only [Assignment.lit, ne_eq, Lit.eq_iff]
    grind
  induction clauses with
  | nil => rfl
  | cons clause rest ih =>
    rw [List.all_cons, ← ih, assuming, Bool.eq_iff_iff]
    repeat' split
    all_goals
      simp only [List.all_cons, Bool.and_eq_true, Assignment.clause_iff, value]
      clear value ih
      grind

/-- The variable to split on: that of a unit clause, or else one that many clauses share. -/
def pivot (clauses : List Clause) : Nat :=
  match clauses.find? (· matches [_]) with
  | some unit => unit.head!.var
  | none =>
    let narrow (shared clause : Clause) :=
      let both := shared.filter fun l => clause.any (·.var = l.var)
      if both.isEmpty then shared else both
    (clauses.foldl narrow (clauses.headD [])).head!.var

/-- The extension of a conjunction of clauses, if they have at most so many variables. -/
def splitAt (s : Point m) (clauses : List Clause) (variables : Nat) : Option (Elem m) :=
  if clauses.isEmpty then some 1
  else if clauses.any List.isEmpty then some 0
  else match variables with
    | 0 => none
    | variables + 1 =>
      let x := pivot clauses
      match splitAt s (assuming (.of x false) clauses) variables,
        splitAt s (assuming (.of x true) clauses) variables with
      | some low, some high => some (line low high (s.get x))
      | _, _ => none

variable {F : Point m → Elem m} {s : Point m} {clauses : List Clause} {value : Elem m}

theorem splitAt_sound {variables : Nat} (h : Extends F fun a => .ofBool (clauses.all a.clause))
    (found : splitAt s clauses variables = some value) : value = F s := by
  fun_induction splitAt s clauses variables generalizing F value with
  | case1 _ clauses empty =>
    rw [h.unique ((Extends.const 1).congr (by simp [List.isEmpty_iff.mp empty])), Option.some.inj found]
  | case2 _ clauses _ empty =>
    have never (a : Assignment) : clauses.all a.clause = false :=
      List.all_eq_false.mpr ⟨[], by simpa using empty, Bool.false_ne_true⟩
    rw [h.unique ((Extends.const 0).congr (by simp [never])), Option.some.inj found]
  | case3 | case5 => contradiction
  | case4 clauses _ _ _ x =>
    rename_i low high foundHigh foundLow ihLow ihHigh
    cases found
    rw [ihLow ((h.set x false).congr (by simp [all_assuming])) foundLow,
      ihHigh ((h.set x true).congr (by simp [all_assuming])) foundHigh]
    exact ((h.affine _).eq_line s).symm

def clausesAt (s : Point m) (vars : VarSet) (clauses : List Clause) : Option (Elem m) :=
  match clauses with
  | [clause] =>
    if VarSet.isAscending (clause.map Lit.var).mergeSort then some (1 - falsifiedAt s clause)
    else splitAt s clauses vars.toList.length
  | _ => splitAt s clauses vars.toList.length

theorem clausesAt_sound {vars : VarSet} (h : Extends F fun a => .ofBool (clauses.all a.clause))
    (found : clausesAt s vars clauses = some value) : value = F s := by
  revert found
  fun_cases clausesAt s vars clauses with
  | case1 clause ascending =>
    have nodup := (List.mergeSort_perm ..).nodup ((VarSet.of_isAscending ascending).imp Nat.ne_of_lt)
    rintro ⟨⟩
    refine ((falsifiedAt_extends nodup).not.congr fun a => ?_).unique h s
    cases value : a.clause clause <;> simp [value] <;> grind
  | case2 | case3 => exact splitAt_sound h

/-- The extension of a leaf that is not negated. -/
def Gate.leafAt (s : Point m) : Gate → Option (Elem m)
  | .clauses _ vars list => clausesAt s vars list
  | .parity _ vars => some (parityAt s vars.toList)
  | _ => none

theorem Gate.leafAt_sound {gate : Gate} (valid : gate.Valid) (found : gate.leafAt s = some value) :
    value = gate.extension s := by
  revert found
  fun_cases Gate.leafAt s gate with
  | case1 => exact clausesAt_sound (valid.extends.congr fun _ => residue_bit _)
  | case2 _ vars =>
    rintro ⟨⟩
    exact (valid.extension_eq (parityAt_extends vars.nodup) (fun _ => (residue_bit _).symm) s).symm
  | case3 => nofun

end Sumcert
