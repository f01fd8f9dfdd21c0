import Sumcert.Basic.Require
import Sumcert.Protocol.Merge

/-! The claims that wait for their gates, and the walk from the highest gate to the lowest. -/

namespace Sumcert

open Verifier

variable {m : Modulus} {limit : Nat}

/--
Whether two gates are equal. Gates with one number are one object in memory, so this takes no time.
Testing it means that soundness does not rest on the numbers.
-/
def Gate.same (a b : Gate) : Bool := (withPtrEqDecEq a b fun _ => inferInstance).decide

@[simp] theorem Gate.same_iff {a b : Gate} : a.same b = true ↔ a = b := by simp [same]

/-- The claims on one gate, the latest first. -/
structure Entry (m : Modulus) where
  ref : Ref
  samples : List (Sample m)

/-- By number, the claims on the gates that the walk has not reached. -/
abbrev Agenda (m : Modulus) := Array (Option (Entry m))

def Agenda.Holds (agenda : Agenda m) : Prop :=
  ∀ (i : Nat) (entry : Entry m), agenda[i]? = some (some entry) →
    Sampled entry.ref.gate.extension entry.samples

def misnumbered : String := "illegal step: the gates are not numbered in sequence"

def Agenda.add (agenda : Agenda m) (s : Point m) (k : Elem m) :
    (gate : Gate) → gate.Valid → Except String (Agenda m)
  | .not gate, valid => agenda.add s (1 - k) gate valid
  | gate, valid =>
    let number := gate.label.number
    match agenda[number]? with
    | none => .error misnumbered
    | some none => .ok (agenda.setIfInBounds number (some ⟨⟨gate, valid⟩, [(s, k)]⟩))
    | some (some entry) =>
      if entry.ref.gate.same gate
      then .ok (agenda.setIfInBounds number (some ⟨entry.ref, (s, k) :: entry.samples⟩))
      else .error misnumbered

def Agenda.addAll (agenda : Agenda m) : ClaimList m → Except String (Agenda m)
  | [] => .ok agenda
  | c :: rest => do (← agenda.add c.point c.value c.ref.gate c.ref.valid).addAll rest

/-- Part 3 of the walk, for an agenda of at most so many gates. -/
def Agenda.settle (K : Known m) (agenda : Agenda m) : Nat → Verifier Unit
  | 0 => ensure agenda.isEmpty misnumbered
  | gates + 1 =>
    match agenda.back?.join with
    | none => settle K agenda.pop gates
    | some entry => do
      let (s, k) ← merge entry.ref.gate entry.samples.reverse
      let claims ← reduce K s k entry.ref.gate entry.ref.valid
      settle K (← lift (addAll agenda.pop claims)) gates

variable {agenda next : Agenda m}

theorem Agenda.add_sound {s : Point m} {k : Elem m} {gate : Gate} {valid : gate.Valid}
    (added : agenda.add s k gate valid = .ok next) (holds : next.Holds) :
    agenda.Holds ∧ k = gate.extension s := by
  fun_induction agenda.add s k gate valid with
  | case1 k gate valid ih =>
    have ⟨before, negated⟩ := ih added
    refine ⟨before, ?_⟩
    rw [Gate.Valid.extension_not (gate := gate) valid, ← negated]
    clear ih negated
    grind
  | case2 | case5 => contradiction
  | case3 k gate valid _ number empty =>
    cases added
    exact ⟨fun i entry found => holds i entry (by grind),
      holds number ⟨⟨gate, valid⟩, [(s, k)]⟩ (by grind) (s, k) List.mem_cons_self⟩
  | case4 k gate valid _ number entry present same =>
    cases added
    have ⟨new, old⟩ := List.forall_mem_cons.mp
      (holds number ⟨entry.ref, (s, k) :: entry.samples⟩ (by grind))
    refine ⟨fun i other found => ?_, Gate.same_iff.mp same ▸ new⟩
    by_cases here : i = number
    · exact (by grind : entry = other) ▸ old
    · exact holds i other (by grind)

theorem Agenda.addAll_sound {claims : ClaimList m} (added : agenda.addAll claims = .ok next)
    (holds : next.Holds) : agenda.Holds ∧ claims.Hold := by
  induction claims generalizing agenda with
  | nil => exact ⟨Except.ok.inj added ▸ holds, nofun⟩
  | cons c rest ih =>
    have ⟨_, first, later⟩ := bind_ok.mp added
    have ⟨before, right⟩ := add_sound first (ih later).1
    exact ⟨before, List.forall_mem_cons.mpr ⟨right, (ih later).2⟩⟩

theorem Agenda.holds_of_pop (rest : Holds agenda.pop)
    (last : ∀ entry, agenda.back?.join = some entry → Sampled entry.ref.gate.extension entry.samples) :
    agenda.Holds := by
  intro i entry found
  by_cases h : i = agenda.size - 1
  · exact last entry (by simp [Array.back?_eq_getElem?, ← h, found])
  · exact rest i entry (by grind)

theorem Agenda.safe_settle (suits : m.Suits limit) {K : Known m} {gates : Nat} :
    (agenda.settle K gates).Safe limit fun _ => agenda.Holds := by
  induction gates generalizing agenda with
  | zero => simp +contextual [settle, Holds]
  | succ gates ih =>
    rw [settle]
    split
    next empty => exact ih.mono fun _ rest => holds_of_pop rest (by simp [empty])
    next entry present =>
      refine (safe_merge suits entry.ref.valid).bind fun (s, k) merged => ?_
      refine (safe_reduce suits entry.ref.valid).bind fun claims reduced => ?_
      refine safe_bind.mpr (safe_lift.mpr fun next added => ih.mono fun _ holds => ?_)
      have ⟨rest, hold⟩ := addAll_sound added holds
      refine holds_of_pop rest fun other same sample mem => ?_
      obtain rfl : entry = other := Option.some.inj (present ▸ same)
      exact merged (reduced hold) sample (List.mem_reverse.mpr mem)

end Sumcert
