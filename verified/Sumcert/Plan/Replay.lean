import Sumcert.Plan.Action
import Sumcert.Rules.Build
import Sumcert.Rules.Define
import Sumcert.Rules.Discard
import Sumcert.Rules.Enumerate
import Sumcert.Rules.Hoist
import Sumcert.Rules.Qrat
import Sumcert.Rules.Resolve

/-! One step of a plan: it goes to its rule, and its side claim is recorded. -/

namespace Sumcert

structure Replay where
  state : State
  claims : Claims := {}
  lemmas : Array Clause := #[]
  /-- Only room to work in. -/
  marks : Marks := {}

/-- If the side claims so far are true, the invariant holds and the factors imply the lemmas. -/
def Replay.Sound (c : Context) (r : Replay) : Prop :=
  ∀ drops : Prop, (∀ claim ∈ r.claims.sides, claim.Holds) → (drops → ∀ claim ∈ r.claims.drops, claim.Holds) →
    Invariant c drops r.state ∧ ∀ lemma ∈ r.lemmas, (r.state.position c).Implies lemma

variable {c : Context} {r r' : Replay}

theorem Replay.Sound.support (h : r.Sound c) : r.claims.Support c r.state :=
  fun drops sides dropped => (h drops sides dropped).1

/-- Applies a rule that has no side claim, and forgets the lemmas. -/
@[inline] def Replay.plain (r : Replay) (rule : State → Except String State) : Except String Replay :=
  match r with
  | { state, claims, marks, .. } => return { state := ← rule state, claims, marks }

theorem Replay.plain_sound {rule : State → Except String State} (h : r.plain rule = .ok r') (sound : r.Sound c)
    (keeps : ∀ {drops s s'}, Invariant c drops s → rule s = .ok s' → Invariant c drops s') : r'.Sound c := by
  succeeds plain at h
  obtain ⟨state, applied, rfl⟩ := h
  exact fun drops sides dropped => ⟨keeps (sound drops sides dropped).1 applied, by simp⟩

/-- Applies a rule that has one. -/
@[inline] def Replay.claiming (r : Replay) (rule : State → Except String (SideClaim × State)) :
    Except String Replay :=
  match r with
  | { state, claims, marks, .. } => do
    let (claim, state) ← rule state
    pure { state, claims := { claims with sides := claim :: claims.sides }, marks }

theorem Replay.claiming_sound {rule : State → Except String (SideClaim × State)} (h : r.claiming rule = .ok r')
    (sound : r.Sound c)
    (keeps : ∀ {drops s s' claim},
      Invariant c drops s → rule s = .ok (claim, s') → claim.Holds → Invariant c drops s') :
    r'.Sound c := by
  succeeds claiming at h
  obtain ⟨claim, state, applied, rfl⟩ := h
  intro drops sides dropped
  have ⟨holds, sides⟩ := List.forall_mem_cons.mp sides
  exact ⟨keeps (sound drops sides dropped).1 applied holds, by simp⟩

/-- Applies a rule that follows hints. -/
@[inline] def Replay.hinted (r : Replay) (rule : State → Marks → Except String (Marks × State)) :
    Except String Replay :=
  match r with
  | { state, claims, marks, .. } => do
    let (marks, state) ← rule state marks
    pure { state, claims, marks }

theorem Replay.hinted_sound {rule : State → Marks → Except String (Marks × State)} (h : r.hinted rule = .ok r')
    (sound : r.Sound c)
    (keeps : ∀ {drops s s' marks marks'},
      Invariant c drops s → rule s marks = .ok (marks', s') → Invariant c drops s') :
    r'.Sound c := by
  succeeds hinted at h
  obtain ⟨marks, state, applied, rfl⟩ := h
  exact fun drops sides dropped => ⟨keeps (sound drops sides dropped).1 applied, by simp⟩

def Replay.resolve (c : Context) : Replay → Nat → List Nat → Except String Replay
  | { state, claims, marks, .. }, x, named => do
    require (c.problem.IsVar x) s!"there is no variable {x}"
    let (sides, state) ← state.resolve c x named
    pure { state, claims := { claims with sides := sides ++ claims.sides }, marks }

theorem Replay.resolve_sound {x : Nat} {named : List Nat} (h : r.resolve c x named = .ok r') (sound : r.Sound c) :
    r'.Sound c := by
  succeeds resolve at h
  obtain ⟨isVar, claims, state, applied, rfl⟩ := h
  intro drops sides dropped
  have ⟨holds, sides⟩ := List.forall_mem_append.mp sides
  exact ⟨State.resolve_sound isVar (sound drops sides dropped).1 applied holds, by simp⟩

def Replay.drop : Replay → Nat → Except String Replay
  | { state, claims, marks, .. }, i => do
    let (claim, state) ← state.drop i
    pure { state, claims := { claims with drops := claim :: claims.drops }, marks }

theorem Replay.drop_sound {i : Nat} (h : r.drop i = .ok r') (sound : r.Sound c) : r'.Sound c := by
  succeeds drop at h
  obtain ⟨claim, state, applied, rfl⟩ := h
  intro drops sides dropped
  have dropped (d : drops) := List.forall_mem_cons.mp (dropped d)
  exact ⟨State.drop_sound (sound drops sides fun d => (dropped d).2).1 applied fun d => (dropped d).1, by simp⟩

def Replay.lemma (c : Context) : Replay → Clause → List Int → Except String Replay
  | { state, claims, lemmas, marks }, clause, hints => do
    let marks ← state.lemma c lemmas marks clause hints
    pure { state, claims, lemmas := lemmas.push clause, marks }

theorem Replay.lemma_sound {clause : Clause} {hints : List Int} (h : r.lemma c clause hints = .ok r')
    (sound : r.Sound c) : r'.Sound c := by
  succeeds Replay.lemma at h
  obtain ⟨marks, follows, rfl⟩ := h
  intro drops sides dropped
  have ⟨inv, implied⟩ := sound drops sides dropped
  exact ⟨inv, Array.forall_mem_push.mpr ⟨State.lemma_sound implied follows, implied⟩⟩

def Replay.adopt : Replay → Int → Except String Replay
  | { state, claims, lemmas, marks }, k => return { state := ← state.adopt lemmas k, claims, lemmas, marks }

theorem Replay.adopt_sound {k : Int} (h : r.adopt k = .ok r') (sound : r.Sound c) : r'.Sound c := by
  succeeds adopt at h
  obtain ⟨state, adopted, rfl⟩ := h
  intro drops sides dropped
  have ⟨inv, implied⟩ := sound drops sides dropped
  have ⟨valid, same⟩ := State.adopt_sound inv.1 implied adopted
  exact ⟨⟨valid, same ▸ inv.2⟩, same ▸ implied⟩

def Replay.compute : Replay → List Nat → Except String Replay
  | { state, claims, marks, .. }, listed => do
    require claims.listed.isNone "an earlier step is a compute"
    pure { state, claims := { claims with listed }, marks }

theorem Replay.compute_sound {listed : List Nat} (h : r.compute listed = .ok r') (sound : r.Sound c) :
    r'.Sound c := by
  succeeds compute at h
  obtain ⟨-, rfl⟩ := h
  exact fun drops sides dropped => ⟨(sound drops sides dropped).1, by simp⟩

def Replay.step (c : Context) (r : Replay) : Action → Except String Replay
  | .order xs => r.plain (pure <| ·.order xs)
  | .build node pairs => r.plain (·.build c node pairs)
  | .gather i others => r.plain (·.gather i others)
  | .refresh i => r.plain (·.refresh i)
  | .join i j => r.plain (·.join i j)
  | .exists x i => r.plain (·.exists c x i)
  | .forall x i => r.plain (·.forall c x i)
  | .sum x i => r.plain (·.sum c x i)
  | .drop i => r.drop i
  | .forget lits i => r.claiming (·.forget lits i)
  | .fix l i => r.claiming (·.fix l i)
  | .pure l => r.plain (·.pureLit l)
  | .assume lits => r.plain (·.assume c lits)
  | .define x i => r.claiming (·.define x i)
  | .substitute i j => r.plain (·.substitute i j)
  | .discard i => r.plain (·.discard c i)
  | .hoist i => r.plain (·.hoist c i)
  | .lemma clause hints => r.lemma c clause hints
  | .adopt k => r.adopt k
  | .erase i none hints => r.hinted (·.eraseImplied · i hints)
  | .erase i (some l) hints => r.hinted (·.erase c · i l hints)
  | .insert l others hints => r.hinted (·.insert c · l others hints)
  | .strike i lits hints => r.hinted (·.strike · i lits hints)
  | .resolve x named => r.resolve c x named
  | .compute listed => r.compute listed
  | _ => throw "no argument is going on"

theorem Replay.step_sound {action : Action} (h : r.step c action = .ok r') (sound : r.Sound c) : r'.Sound c := by
  unfold step at h
  split at h
  · exact plain_sound h sound fun inv h => pure_ok.mp h ▸ State.order_sound inv _
  · exact plain_sound h sound State.build_sound
  · exact plain_sound h sound State.gather_sound
  · exact plain_sound h sound State.refresh_sound
  · exact plain_sound h sound State.join_sound
  · exact plain_sound h sound State.exists_sound
  · exact plain_sound h sound State.forall_sound
  · exact plain_sound h sound State.sum_sound
  · exact drop_sound h sound
  · exact claiming_sound h sound State.forget_sound
  · exact claiming_sound h sound State.fix_sound
  · exact plain_sound h sound State.pureLit_sound
  · exact plain_sound h sound State.assume_sound
  · exact claiming_sound h sound State.define_sound
  · exact plain_sound h sound State.substitute_sound
  · exact plain_sound h sound State.discard_sound
  · exact plain_sound h sound State.hoist_sound
  · exact lemma_sound h sound
  · exact adopt_sound h sound
  · exact hinted_sound h sound State.eraseImplied_sound
  · exact hinted_sound h sound State.erase_sound
  · exact hinted_sound h sound State.insert_sound
  · exact hinted_sound h sound State.strike_sound
  · exact resolve_sound h sound
  · exact compute_sound h sound
  · simp at h

def Replay.finish (c : Context) (r : Replay) : Ending → Except String Circuit
  | .value => r.state.value c r.claims
  | .refute i => r.state.refute r.claims i
  | .witness refuted => r.state.witness c r.claims refuted
  | .enumerate lits numbers => r.state.enumerate c r.claims r.lemmas lits numbers

theorem Replay.finish_sound {ending : Ending} {C : Circuit} (h : r.finish c ending = .ok C) (sound : r.Sound c)
    (holds : ∀ claim ∈ C.sides, claim.Holds) : C.Describes c.problem c.weights := by
  cases ending with
  | value => exact (State.value_sound sound.support h holds).2
  | refute => exact State.refute_sound sound.support h holds
  | witness => exact State.witness_sound sound.support h holds
  | enumerate => exact State.enumerate_sound h (fun sides dropped => sound True sides fun _ => dropped) holds

end Sumcert
