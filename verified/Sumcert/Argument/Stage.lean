import Sumcert.Argument.Conclude
import Sumcert.Plan.Replay

/-! Which steps begin, continue and end an argument. -/

namespace Sumcert

/-- A replay, and the argument that is going on. During one, the replay has no lemmas of its own. -/
structure Stage (c : Context) where
  replay : Replay
  argument : Option (Argument c.problem.n) := none

namespace Stage

variable {c : Context} {stage stage' : Stage c}

def Sound (stage : Stage c) : Prop :=
  stage.replay.Sound c ∧ ∀ A, stage.argument = some A → ∀ drops : Prop,
    (∀ claim ∈ stage.replay.claims.sides, claim.Holds) →
    (drops → ∀ claim ∈ stage.replay.claims.drops, claim.Holds) → A.Holds c stage.replay.state

def begin : Stage c → Bool → List Nat → Except String (Stage c)
  | ⟨{ state, claims, marks, .. }, _⟩, opposed, definitions => do
    let (A, state) ← state.unfold c opposed definitions
    pure ⟨{ state, claims, marks }, some A⟩

/-- Any step that does not continue an argument ends it. -/
def step : Stage c → Action → Except String (Stage c)
  | stage, .unfold definitions => stage.begin false definitions
  | stage, .oppose definitions => stage.begin true definitions
  | ⟨{ state, claims, marks, .. }, some A⟩, .lemma clause hints => do
    let (A, marks) ← A.lemma marks clause hints
    pure ⟨{ state, claims, marks }, some A⟩
  | ⟨replay, some A⟩, .conjoin lits => return ⟨replay, some (← A.conjoin lits)⟩
  | ⟨{ state, claims, marks, .. }, some A⟩, .instantiate move k => do
    let (A, state) ← A.instantiate c state move k
    pure ⟨{ state, claims, marks }, some A⟩
  | ⟨{ state, claims, marks, .. }, some A⟩, .conclude k =>
    return ⟨{ state := ← A.conclude c state k, claims, marks }, none⟩
  | ⟨replay, _⟩, action => return ⟨← replay.step c action, none⟩

theorem sound_arguing {state : State} {claims : Claims} {marks : Marks} {A : Argument c.problem.n}
    (h : ∀ drops : Prop, (∀ claim ∈ claims.sides, claim.Holds) →
      (drops → ∀ claim ∈ claims.drops, claim.Holds) → Invariant c drops state ∧ A.Holds c state) :
    Sound ⟨{ state, claims, marks }, some A⟩ :=
  ⟨fun drops sides dropped => ⟨(h drops sides dropped).1, by simp⟩,
    fun _ same drops sides dropped => Option.some.inj same ▸ (h drops sides dropped).2⟩

theorem begin_sound {opposed : Bool} {definitions : List Nat}
    (h : stage.begin opposed definitions = .ok stage') (sound : stage.Sound) : stage'.Sound := by
  succeeds begin at h
  obtain ⟨A, state, unfolded, rfl⟩ := h
  exact sound_arguing fun drops sides dropped => State.unfold_sound unfolded (sound.1 drops sides dropped).1

theorem step_sound {action : Action} (h : stage.step action = .ok stage') (sound : stage.Sound) :
    stage'.Sound := by
  unfold step at h
  split at h
  · exact begin_sound h sound
  · exact begin_sound h sound
  all_goals simp only [bind_ok, pure_ok, Prod.exists] at h
  · obtain ⟨A, marks, follows, rfl⟩ := h
    exact sound_arguing fun drops sides dropped =>
      ⟨(sound.1 drops sides dropped).1, Argument.lemma_sound follows (sound.2 _ rfl drops sides dropped)⟩
  · obtain ⟨A, made, rfl⟩ := h
    exact ⟨sound.1, fun _ same drops sides dropped =>
      Option.some.inj same ▸ Argument.conjoin_sound made (sound.2 _ rfl drops sides dropped)⟩
  · obtain ⟨A, state, moved, rfl⟩ := h
    exact sound_arguing fun drops sides dropped =>
      Argument.instantiate_sound moved (sound.1 drops sides dropped).1 (sound.2 _ rfl drops sides dropped)
  · obtain ⟨state, concluded, rfl⟩ := h
    refine ⟨fun drops sides dropped => ⟨?_, by simp⟩, nofun⟩
    exact Argument.conclude_sound concluded (sound.1 drops sides dropped).1
      (sound.2 _ rfl drops sides dropped)
  · obtain ⟨replay, stepped, rfl⟩ := h
    exact ⟨Replay.step_sound stepped sound.1, nofun⟩

end Stage

end Sumcert
