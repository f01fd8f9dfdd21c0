import Sumcert.Plan.State

/-! Taking a factor out of the product, and putting one in. -/

namespace Sumcert

variable {c : Context} {s s' : State} {i : Nat} {f : Factor}

/-- The reference of a built node. -/
def State.node (s : State) (l : Lit) : Except String Ref :=
  match s.built.get l.var with
  | some r => pure (if l.sign then r else r.not)
  | none => throw s!"node {l.var} is not built"

theorem State.node_value {l : Lit} {r : Ref} (valid : s.Valid c) (h : s.node l = .ok r) (a : Assignment) :
    r.value a = bit (c.problem.operand l a) := by
  unfold State.node at h
  split at h <;> simp only [pure_ok, throw_ok] at h
  have := valid.2 _ _ ‹_› a
  subst h
  cases sign : l.sign <;> simp [Problem.operand, sign, this, bit_not]

/-- Factor i as it stands, with its root built. -/
def State.factor (s : State) (i : Nat) : Except String Factor :=
  match s.factors.get i with
  | .dead => throw s!"there is no factor {i}"
  | .live f => pure f
  | .unbuilt root vars => do
    let ref ← s.node root
    -- This cannot fail, but is cheaper to test than to prove.
    require (ref.vars.without vars).isEmpty "a root's gate has a variable that is not free in it"
    pure { ref }

theorem State.factor_spec (valid : s.Valid c) (h : s.factor i = .ok f) :
    f.Valid c s.ranks.get s.summed.get ∧ (∀ a, (s.factors.get i).holds c.problem a ↔ f.holds a)
      ∧ ∀ a, (s.factors.get i).weight a = f.weight a := by
  have slot := valid.1 i
  unfold State.factor at h
  split at h <;> rename_i is <;> rw [is] at slot ⊢
  · simp at h
  · obtain rfl := pure_ok.mp h
    exact ⟨slot, fun _ => .rfl, fun _ => rfl⟩
  · simp only [↓require_bind_ok, bind_ok, pure_ok, VarSet.isEmpty_iff] at h
    obtain ⟨r, built, within, rfl⟩ := h
    have value := State.node_value valid built
    exact ⟨.plain (fun x mem => slot.1 x (by have := within x; grind)) (.of_bit value),
      by simp [Slot.holds, Factor.holds, value], fun _ => rfl⟩

/-- The factor with the fixed literals put in. If it loses a defined variable, it defines nothing. -/
@[inline] def Factor.restrict (f : Factor) (label : Label) (fixed : Nat → Option Bool) : Factor :=
  let ref := f.ref.restrict label fixed
  { f with ref, defines := if (f.defines.without ref.vars).isEmpty then f.defines else .empty }

theorem Factor.Valid.restrict {rank : Nat → Nat} {summed : Nat → Bool} (h : f.Valid c rank summed)
    (label : Label) (fixed : Nat → Option Bool) : (f.restrict label fixed).Valid c rank summed where
  usable x mem := h.usable x (Ref.vars_restrict mem).1
  boolean plain a := by simpa [Factor.restrict] using h.boolean plain _
  counted integer := ⟨(h.counted integer).1, fun x mem => (h.counted integer).2 x (Ref.vars_restrict mem).1⟩
  defines := by
    simp only [Factor.restrict, Ref.value_restrict]
    split
    · next kept =>
      have kept (x) (mem : x ∈ f.defines) : x ∈ (f.ref.restrict label fixed).vars := by
        simpa [mem] using VarSet.isEmpty_iff.mp kept x
      intro some
      have ⟨plain, _, defines⟩ := h.defines some
      exact ⟨plain, kept, defines.restrict fixed fun x mem => (Ref.vars_restrict (kept x mem)).2⟩
    · simp

def State.take (s : State) (i : Nat) : Except String (Factor × State) := do
  let f ← s.factor i
  let f := f.restrict s.label s.fixed.get
  pure (f, { s with factors := s.factors.set i .dead, label := s.label.after f.ref })

/-- A factor that is out of the product, and has no fixed variable. -/
def Factor.Taken (f : Factor) (c : Context) (s : State) : Prop :=
  f.Valid c s.ranks.get s.summed.get ∧ ∀ x, x ∈ f.ref.vars → s.fixed.get x = none

theorem State.take_spec (h : s.take i = .ok (f, s')) (valid : s.Valid c) :
    ∃ factors label, s' = { s with factors, label } ∧ s'.Valid c ∧ f.Taken c s'
      ∧ s.position c = (s'.position c).times f.holds f.weight := by
  succeeds State.take at h
  obtain ⟨g, found, rfl, rfl⟩ := h
  have ⟨good, holds, weight⟩ := State.factor_spec valid found
  refine ⟨_, _, rfl, valid.set i (slot := .dead) trivial,
    ⟨good.restrict .., fun x mem => (Ref.vars_restrict mem).2⟩, ?_⟩
  rw [s.position_lacks c (s.factors.lacks_set_dead i)]
  congr 1 <;> funext a
  · simp [holds, Factor.holds, Factor.restrict]
  · simp [weight, Factor.weight, Factor.restrict]

@[inline] def State.takeBoolean (s : State) (i : Nat) : Except String (Factor × State) := do
  let (f, s) ← s.take i
  require (f.integer = false) s!"factor {i} is an integer factor"
  pure (f, s)

theorem Position.times_boolean (p : Position) (plain : f.integer = false) :
    p.times f.holds f.weight = p.and (f.ref.value · = 1) := by
  simp [Position.times, Position.and, Factor.holds, Factor.weight, plain]

theorem State.takeBoolean_spec (h : s.takeBoolean i = .ok (f, s')) (valid : s.Valid c) :
    ∃ factors label, s' = { s with factors, label } ∧ s'.Valid c ∧ f.Taken c s' ∧ f.integer = false
      ∧ s.position c = (s'.position c).and (f.ref.value · = 1) := by
  succeeds State.takeBoolean at h
  obtain ⟨f, s', h, plain, rfl, rfl⟩ := h
  have ⟨factors, label, same, valid, taken, position⟩ := State.take_spec h valid
  exact ⟨factors, label, same, valid, taken, plain, position.trans (Position.times_boolean _ plain)⟩

/-- Enters a factor. That its number is free cannot fail, but is cheaper to test than to prove. -/
def State.put (s : State) (i : Nat) (f : Factor) : Except String State := do
  require (s.factors.get i).isDead s!"factor {i} is still live"
  pure { s with factors := s.factors.set i (.live f) }

theorem State.put_spec (h : s.put i f = .ok s') (valid : s.Valid c)
    (good : f.Valid c s.ranks.get s.summed.get) :
    ∃ factors, s' = { s with factors } ∧ s'.Valid c ∧ s'.position c = (s.position c).times
      (fun a => f.holds (a.under s.fixed.get)) (fun a => f.weight (a.under s.fixed.get)) := by
  succeeds State.put at h
  obtain ⟨dead, rfl⟩ := h
  refine ⟨_, rfl, valid.set i (slot := .live f) good, ?_⟩
  rw [State.position_lacks _ c (Factors.lacks_of_dead (Slot.isDead_iff.mp dead) _)]
  simp only [Factors.get_set, if_true]
  rfl

theorem State.put_taken (h : s.put i f = .ok s') (valid : s.Valid c) (taken : f.Taken c s) :
    ∃ factors, s' = { s with factors } ∧ s'.Valid c
      ∧ s'.position c = (s.position c).times f.holds f.weight := by
  have ⟨factors, same, valid, position⟩ := State.put_spec h valid taken.1
  refine ⟨factors, same, valid, position.trans ?_⟩
  congr 1 <;> funext a
  · exact f.holds_dependsOn _ _ fun x mem => by simp [taken.2 x mem]
  · exact f.weight_dependsOn _ _ fun x mem => by simp [taken.2 x mem]

/-- How most rules end. -/
theorem State.put_invariant {drops : Prop} (h : s.put i f = .ok s') (valid : s.Valid c) (taken : f.Taken c s)
    (tracks : Tracks c drops ((s.position c).times f.holds f.weight)) : Invariant c drops s' :=
  have ⟨_, _, valid, position⟩ := State.put_taken h valid taken
  ⟨valid, position ▸ tracks⟩

/-- A Boolean factor with some of the variables of one that was taken. -/
theorem Factor.Taken.plain (taken : f.Taken c s) {r : Ref} (within : ∀ x, x ∈ r.vars → x ∈ f.ref.vars)
    (boolean : IsBoolean r.value) : Factor.Taken { ref := r } c s :=
  ⟨.plain (fun x mem => taken.1.usable x (within x mem)) boolean, fun x mem => taken.2 x (within x mem)⟩

/-- Enters a clause as factor i. -/
@[inline] def State.putClause (s : State) (i : Nat) (clause : Clause) : Except String State :=
  let ref := Ref.ofClauses s.label [clause]
  (s.made ref).put i { ref }

/-- Enters a clause as a new factor. -/
@[inline] def State.add (s : State) (clause : Clause) : Except String State :=
  s.putClause s.factors.next clause

theorem State.putClause_spec {clause : Clause} (h : s.putClause i clause = .ok s') (valid : s.Valid c)
    (usable : ∀ l ∈ clause, Usable c s.summed.get l.var) :
    ∃ factors label, s' = { s with factors, label } ∧ s'.Valid c
      ∧ s'.position c = (s.position c).and fun a => (a.under s.fixed.get).clause clause = true := by
  have ⟨factors, same, valid, position⟩ :=
    State.put_spec (c := c) h valid (.ofClauses (by simpa using usable))
  refine ⟨factors, _, same, valid, position.trans ?_⟩
  simp [Position.times, Position.and, Factor.holds, Factor.weight, State.position]

end Sumcert
