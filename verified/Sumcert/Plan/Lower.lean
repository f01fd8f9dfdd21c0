import Sumcert.Argument.Stage

/-! A whole plan: a legal one whose side claims are true yields gates whose value is the total. -/

namespace Sumcert

/-- Says at which step a failure was. -/
@[inline] def atStep {α : Type} (number : Nat) (step : Step) : Except String α → Except String α
  | .ok result => .ok result
  | .error why => .error s!"illegal step: step {number} ({step.name}): {why}"

@[simp] theorem atStep_ok {α : Type} {number : Nat} {step : Step} {m : Except String α} {result : α} :
    atStep number step m = .ok result ↔ m = .ok result := by
  cases m <;> simp [atStep]

/-- The steps from the cursor on. Each takes at least one byte, so `room` never runs out. -/
def Stage.run (c : Context) (version : Nat) (plan : ByteArray) (r : Stage c) (cursor : Cursor)
    (number : Nat) : (room : Nat) → Except String Circuit
  | 0 => throw "illegal step: the plan has no ending"
  | room + 1 =>
    match Step.decode plan cursor with
    | .error why => throw s!"illegal step: step {number}: {why}"
    | .ok (step, cursor) => do
      atStep number step (step.requireKnown version)
      if cursor.offset < plan.size then
        let r ← atStep number step (step.action c.problem.n >>= r.step)
        r.run c version plan cursor (number + 1) room
      else atStep number step (step.ending c.problem.n >>= r.replay.finish c)

theorem Stage.run_sound {c : Context} {version number room : Nat} {plan : ByteArray} {r : Stage c}
    {cursor : Cursor} {C : Circuit} (h : r.run c version plan cursor number room = .ok C) (sound : r.Sound)
    (holds : ∀ claim ∈ C.sides, claim.Holds) : C.Describes c.problem c.weights := by
  induction room generalizing r cursor number with
  | zero => simp [run] at h
  | succ room ih =>
    unfold run at h
    split at h
    · simp at h
    obtain ⟨_, -, h⟩ := bind_ok.mp h
    split at h <;> simp only [bind_ok, atStep_ok] at h
    · obtain ⟨r', ⟨_, -, stepped⟩, later⟩ := h
      exact ih later (step_sound stepped sound)
    · obtain ⟨_, -, finished⟩ := h
      exact Replay.finish_sound finished sound.1 holds

/-- That only counted variables are weighted, in a form that can be tested. -/
theorem Weights.fit_iff (W : Weights) (P : Problem) :
    (∀ x ∈ P.variables, P.rank x ≠ 0 → (W.table.get x).isNone) ↔ W.Fit P :=
  ⟨fun h x rank => by simpa using h x (Problem.mem_variables.mpr (Problem.isVar_of_rank rank)) rank,
    fun h x _ rank => by simp [h x rank]⟩

instance (W : Weights) (P : Problem) : Decidable (W.Fit P) := decidable_of_iff _ (W.fit_iff P)

def lower (P : Problem) (W : Weights) (version : Nat) (plan : ByteArray) : Except String Circuit :=
  if valid : P.Valid ∧ W.Fit P then do
    let c : Context := ⟨P, W, P.outermost, valid.1, valid.2, rfl⟩
    let C ← Stage.run c version plan { replay := { state := .start P } } {} 1 plan.size
    require (∀ gate ∈ C.listed.getD [], gate < C.gates) "illegal step: compute lists a gate that does not exist"
    pure C
  else throw "the problem is not a normal form"

theorem lower_sound {P : Problem} {W : Weights} {version : Nat} {plan : ByteArray} {C : Circuit}
    (h : lower P W version plan = .ok C) (holds : ∀ claim ∈ C.sides, claim.Holds) :
    C.Describes P W := by
  unfold lower at h
  split at h <;> succeeds lower at h
  obtain ⟨C, ran, -, rfl⟩ := h
  exact Stage.run_sound ran ⟨fun _ _ _ => ⟨State.start_sound ⟨P, W, _, _, _, _⟩, by simp⟩, nofun⟩ holds

end Sumcert
