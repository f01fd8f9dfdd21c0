import Sumcert.Game.Strategy
import Sumcert.Plan.Ref

/-! Putting, for each defined variable, the value that its definition gives it. -/

namespace Sumcert

/-- A factor that defines one variable. -/
structure Definition where
  x : Nat
  ref : Ref

namespace Definition

/-- The value that the definition gives its variable. -/
def result (d : Definition) (b : Assignment) : Bool := d.ref.value (b.set d.x true) == 1

/-- The factor holds just where its variable has that value. -/
def Determines (d : Definition) : Prop := ∀ b, d.ref.value b = 1 ↔ b d.x = d.result b

/-- Gives each variable its value, in turn. -/
def expand : List Definition → Assignment → Assignment
  | [], b => b
  | d :: rest, b => expand rest (b.set d.x (d.result b))

variable {ds : List Definition} {b : Assignment}

theorem expand_of_absent {y : Nat} (absent : ∀ d ∈ ds, d.x ≠ y) (b : Assignment) :
    expand ds b y = b y := by
  induction ds generalizing b with
  | nil => rfl
  | cons d rest ih => rw [expand, ih (by grind)]; grind

theorem expand_of_holds (determine : ∀ d ∈ ds, d.Determines) (holds : ∀ d ∈ ds, d.ref.value b = 1) :
    expand ds b = b := by
  induction ds with
  | nil => rfl
  | cons d rest ih =>
    rw [expand, Assignment.set_of_eq ((determine d (.head _) b).mp (holds d (.head _)))]
    exact ih (by grind) (by grind)

theorem holds_expand (determine : ∀ d ∈ ds, d.Determines)
    (acyclic : ds.Pairwise fun d later => later.x ∉ d.ref.vars) (b : Assignment) :
    ∀ d ∈ ds, d.ref.value (expand ds b) = 1 := by
  induction ds generalizing b with
  | nil => simp
  | cons d rest ih =>
    have ⟨untouched, acyclic⟩ := List.pairwise_cons.mp acyclic
    refine List.forall_mem_cons.mpr ⟨?_, ih (by grind) acyclic _⟩
    rw [expand, d.ref.dependsOn _ _ fun y hy => expand_of_absent (by grind) _, determine d (.head _)]
    rw [Assignment.set_apply, if_pos rfl, result, result, Assignment.set_set]

theorem expand_causal {rank : Nat → Nat} {r : Nat} {b' : Assignment}
    (innermost : ∀ d ∈ ds, ∀ y ∈ d.ref.vars, rank y ≤ rank d.x) (same : ∀ y, rank y ≤ r → b y = b' y) :
    ∀ y, rank y ≤ r → expand ds b y = expand ds b' y := by
  induction ds generalizing b b' with
  | nil => exact same
  | cons d rest ih =>
    refine ih (fun e mem => innermost e (.tail _ mem)) fun y low => ?_
    have inputs := innermost d (.head _)
    have (known : rank d.x ≤ r) : d.result b = d.result b' :=
      congrArg (· == 1) (d.ref.dependsOn (b.set d.x true) (b'.set d.x true) (by grind))
    grind

/-- The existential player can give the defined variables their values, and so satisfy the definitions. -/
theorem wins_of_expand {rank : Nat → Nat} {fixed : Nat → Option Bool} {rest : Assignment → Prop}
    {start : Assignment} (determine : ∀ d ∈ ds, d.Determines)
    (acyclic : ds.Pairwise fun d later => later.x ∉ d.ref.vars)
    (innermost : ∀ d ∈ ds, ∀ y ∈ d.ref.vars, rank y ≤ rank d.x)
    (playable : ∀ d ∈ ds, Existential (rank d.x) ∧ fixed d.x = none)
    (wins : Wins rank (fun b => rest (expand ds (b.under fixed))) start) :
    Wins rank (fun b => rest (b.under fixed) ∧ ∀ d ∈ ds, d.ref.value (b.under fixed) = 1) start := by
  let change (b : Assignment) : Assignment := fun y =>
    if ∃ d ∈ ds, d.x = y then expand ds (b.under fixed) y else b y
  refine wins.adjust change (by grind) (fun a b x same => ?_) fun b _ holds => ?_
  · have := expand_causal (r := rank x) (b := a.under fixed) (b' := b.under fixed) innermost (by grind) x
    simp only [change, this (Nat.le_refl _), same x (Nat.le_refl _)]
  · have : (change b).under fixed = expand ds (b.under fixed) := by
      funext y
      by_cases defined : ∃ d ∈ ds, d.x = y
      · simp [change, defined, show fixed y = none by grind]
      · simp [change, defined, expand_of_absent (ds := ds) (y := y) (by grind)]
    rw [this]
    exact ⟨holds, holds_expand determine acyclic _⟩

end Definition

/-- The clauses of a product of clausal references. The queue is `front`, and then `back` reversed. -/
def clausesIn (front back : List Gate) : Except String (List Clause) :=
  match front, back with
  | [], [] => pure []
  | [], last :: others => clausesIn (last :: others).reverse []
  | .product _ _ f g :: rest, back => clausesIn rest (g :: f :: back)
  | .clauses _ _ clauses :: rest, back => (clauses ++ ·) <$> clausesIn rest back
  | _, _ => throw "a definition is not made of clauses"
termination_by ((front.map sizeOf).sum + (back.map sizeOf).sum, back.length)
decreasing_by all_goals simp [Prod.lex_def, List.sum_reverse]; omega

theorem clausesIn_sound {front back : List Gate} {clauses : List Clause}
    (h : clausesIn front back = .ok clauses) (b : Assignment) :
    (∀ g, g ∈ front ∨ g ∈ back → g.value b = 0 ∨ g.value b = 1) ∧
      (clauses.all b.clause = true ↔ ∀ g, g ∈ front ∨ g ∈ back → g.value b = 1) := by
  fun_induction clausesIn front back generalizing clauses with
  | case1 => cases h; simp
  | case2 last others ih => simpa only [List.mem_reverse, or_comm] using ih h
  | case3 _ _ f g rest back ih =>
    have ⟨boolean, means⟩ := ih h
    have := boolean f (by simp)
    have := boolean g (by simp)
    simp only [means, List.mem_cons, or_imp, forall_and, forall_eq, Gate.value] at boolean ⊢
    grind
  | case4 _ _ first rest back ih =>
    cases others : clausesIn rest back <;> rw [others] at h <;> cases h
    have ⟨boolean, means⟩ := ih others
    simp only [List.all_append, Bool.and_eq_true, means, List.mem_cons, or_imp, forall_and, forall_eq,
      Gate.value, bit_eq_one, bit_eq_zero] at boolean ⊢
    grind
  | case5 => cases h

end Sumcert
