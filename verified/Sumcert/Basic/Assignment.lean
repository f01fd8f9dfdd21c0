import Sumcert.Meaning

/-! Literals, assignments, and which variables a function depends on. -/

namespace Sumcert

namespace Lit

@[inline] def of (x : Nat) (sign : Bool) : Lit := ⟨if sign then 2 * x else 2 * x + 1⟩

@[inline] def not (l : Lit) : Lit := ⟨if l.code % 2 == 0 then l.code + 1 else l.code - 1⟩

@[inline] def ofInt (v : Int) : Lit := of v.natAbs (0 ≤ v)

def toInt (l : Lit) : Int := if l.sign then l.var else -l.var

instance : ToString Lit := ⟨fun l => toString l.toInt⟩

@[simp, grind =] theorem var_of (x : Nat) (sign : Bool) : (of x sign).var = x := by
  grind [of, var]

@[simp, grind =] theorem sign_of (x : Nat) (sign : Bool) : (of x sign).sign = sign := by
  grind [of, Lit.sign]

@[simp, grind =] theorem var_not (l : Lit) : l.not.var = l.var := by grind [not, var]

@[simp, grind =] theorem sign_not (l : Lit) : l.not.sign = !l.sign := by grind [not, sign]

theorem eq_iff {l m : Lit} : l = m ↔ l.var = m.var ∧ l.sign = m.sign := by
  cases l; cases m; grind [var, sign]

@[simp, grind =] theorem not_not (l : Lit) : l.not.not = l := by simp [eq_iff]

@[simp] theorem of_var_sign (l : Lit) : of l.var l.sign = l := by simp [eq_iff]

theorem eq_or_eq_not {l m : Lit} (h : l.var = m.var) : l = m ∨ l = m.not := by
  simp only [eq_iff]; grind

end Lit

/-- 1 for true and 0 for false. -/
@[inline] def bit (b : Bool) : Int := if b then 1 else 0

@[simp, grind =] theorem bit_true : bit true = 1 := rfl
@[simp, grind =] theorem bit_false : bit false = 0 := rfl
@[simp] theorem bit_eq_one {b : Bool} : bit b = 1 ↔ b = true := by cases b <;> simp
@[simp] theorem bit_eq_zero {b : Bool} : bit b = 0 ↔ b = false := by cases b <;> simp
theorem bit_not (b : Bool) : bit (!b) = 1 - bit b := by cases b <;> rfl
theorem bit_and (a b : Bool) : bit (a && b) = bit a * bit b := by cases a <;> cases b <;> rfl

namespace Assignment

variable (a : Assignment)

@[simp, grind =] theorem set_apply (x y : Nat) (v : Bool) :
    a.set x v y = if y = x then v else a y := rfl

@[simp] theorem set_set (x : Nat) (v w : Bool) : (a.set x v).set x w = a.set x w := by
  funext y; grind

theorem set_comm {x y : Nat} (h : x ≠ y) (v w : Bool) :
    (a.set x v).set y w = (a.set y w).set x v := by
  funext z; grind

theorem set_of_eq {a : Assignment} {x : Nat} {v : Bool} (h : a x = v) : a.set x v = a := by
  funext y; grind

@[simp] theorem set_self (x : Nat) : a.set x (a x) = a := set_of_eq rfl

@[simp, grind =] theorem lit_not (l : Lit) : a.lit l.not = !a.lit l := by grind [lit]

@[simp] theorem lit_of (x : Nat) (sign : Bool) : a.lit (.of x sign) = (a x == sign) := by simp [lit]

theorem clause_iff {a : Assignment} {clause : Clause} :
    a.clause clause = true ↔ ∃ l ∈ clause, a.lit l = true := by simp [Assignment.clause]

@[simp, grind =] theorem put_nil (x : Nat) : a.put [] x = a x := rfl

@[simp, grind =] theorem put_cons (l : Lit) (rest : List Lit) (x : Nat) :
    a.put (l :: rest) x = if x = l.var then l.sign else a.put rest x := rfl

theorem put_of_not_mem {lits : List Lit} {x : Nat} (h : ∀ l ∈ lits, l.var ≠ x) :
    a.put lits x = a x := by
  induction lits <;> grind

theorem put_of_mem (b : Assignment) {lits : List Lit} {x : Nat} (h : ∃ l ∈ lits, l.var = x) :
    a.put lits x = b.put lits x := by
  induction lits <;> grind

end Assignment

/-- `f` is settled by the values of the variables in `S`. -/
def DependsOn {α : Type} (f : Assignment → α) (S : Nat → Prop) : Prop :=
  ∀ a b : Assignment, (∀ x, S x → a x = b x) → f a = f b

theorem DependsOn.mono {α : Type} {f : Assignment → α} {S T : Nat → Prop} (h : DependsOn f S)
    (sub : ∀ x, S x → T x) : DependsOn f T :=
  fun a b same => h a b fun x hx => same x (sub x hx)

theorem DependsOn.set {α : Type} {f : Assignment → α} {S : Nat → Prop} (h : DependsOn f S) {x : Nat}
    (absent : ¬ S x) (a : Assignment) (v : Bool) : f (a.set x v) = f a :=
  h _ _ (by grind)

end Sumcert
