import Sumcert.Meaning

/-!
# Verifiers

A verifier can read the next bytes of the proof, which the transcript absorbs, and squeeze the
transcript. `Safe` says what holds when it accepts, unless a squeeze gave one of a few lucky hashes.
Its rules are those of Hoare logic, so no proof about the protocol needs probabilities.
-/

namespace Sumcert

inductive Verifier (α : Type) where
  | done (result : α)
  | fail (message : String)
  | reading (count : Nat) (next : ByteArray → Verifier α)
  | squeezing (next : Hash → Verifier α)

namespace Verifier

variable {α β : Type}

protected def bind (v : Verifier α) (f : α → Verifier β) : Verifier β :=
  match v with
  | done result => f result
  | fail message => fail message
  | reading count next => reading count fun bytes => (next bytes).bind f
  | squeezing next => squeezing fun hash => (next hash).bind f

instance : Monad Verifier where
  pure := done
  bind := Verifier.bind

/-- The next bytes of the proof. -/
def read (count : Nat) : Verifier ByteArray := reading count done

def squeeze : Verifier Hash := squeezing done

@[inline] def lift : Except String α → Verifier α
  | .ok result => done result
  | .error message => fail message

/-- Fails unless the condition holds. The message is only made on failure. -/
@[macro_inline] def ensure (condition : Prop) [Decidable condition] (message : String) :
    Verifier Unit :=
  if condition then done () else fail message

/--
Whatever is read, each squeeze has at most `limit` lucky hashes. If it meets none of them, the
verifier fails or its result satisfies `Q`.
-/
def Safe (limit : Nat) (v : Verifier α) (Q : α → Prop) : Prop :=
  match v with
  | done result => Q result
  | fail _ => True
  | reading count next => ∀ bytes : ByteArray, bytes.size = count → (next bytes).Safe limit Q
  | squeezing next =>
    ∃ lucky : List Hash, lucky.length ≤ limit ∧ ∀ hash, hash ∉ lucky → (next hash).Safe limit Q

variable {limit : Nat} {v : Verifier α} {Q R : α → Prop}

@[simp] theorem safe_pure {result : α} : (pure result : Verifier α).Safe limit Q ↔ Q result := Iff.rfl

@[simp] theorem safe_fail {message : String} : (fail message).Safe limit Q := trivial

@[simp] theorem safe_bind {f : α → Verifier β} {Q : β → Prop} :
    (v >>= f).Safe limit Q ↔ v.Safe limit fun result => (f result).Safe limit Q := by
  change (v.bind f).Safe limit Q ↔ _
  induction v <;> simp [Verifier.bind, Safe, *]

@[simp] theorem safe_read {count : Nat} {Q : ByteArray → Prop} :
    (read count).Safe limit Q ↔ ∀ bytes : ByteArray, bytes.size = count → Q bytes := Iff.rfl

theorem safe_squeeze {Q : Hash → Prop} : squeeze.Safe limit Q ↔
    ∃ lucky : List Hash, lucky.length ≤ limit ∧ ∀ hash, hash ∉ lucky → Q hash := Iff.rfl

@[simp] theorem safe_lift {e : Except String α} :
    (lift e).Safe limit Q ↔ ∀ result, e = .ok result → Q result := by
  cases e <;> simp [lift, Safe]

@[simp] theorem safe_ensure {condition : Prop} [Decidable condition] {message : String}
    {Q : Unit → Prop} : (ensure condition message).Safe limit Q ↔ (condition → Q ()) := by
  unfold ensure
  split <;> simp [Safe, *]

theorem Safe.mono (h : v.Safe limit Q) (weaker : ∀ result, Q result → R result) :
    v.Safe limit R := by
  induction v with
  | done result => exact weaker result h
  | fail => trivial
  | reading _ _ ih => exact fun bytes size => ih bytes (h bytes size)
  | squeezing _ ih =>
    have ⟨lucky, few, rest⟩ := h
    exact ⟨lucky, few, fun hash other => ih hash (rest hash other)⟩

/-- What holds of every result needs no luck. -/
theorem Safe.of_all (h : ∀ result, Q result) : v.Safe limit Q := by
  induction v with
  | done result => exact h result
  | fail => trivial
  | reading _ _ ih => exact fun bytes _ => ih bytes
  | squeezing _ ih => exact ⟨[], Nat.zero_le _, fun hash _ => ih hash⟩

theorem Safe.bind {f : α → Verifier β} {R : β → Prop} (first : v.Safe limit Q)
    (rest : ∀ result, Q result → (f result).Safe limit R) : (v >>= f).Safe limit R :=
  safe_bind.mpr (first.mono rest)

/-- A first step whose result does not matter. -/
theorem Safe.skip {f : α → Verifier β} {R : β → Prop} (rest : ∀ result, (f result).Safe limit R) :
    (v >>= f).Safe limit R :=
  safe_bind.mpr (.of_all rest)

/-- A hypothesis that is settled before the verifier starts may be assumed. -/
theorem Safe.assuming {H : Prop} (h : H → v.Safe limit Q) :
    v.Safe limit fun result => H → Q result := by
  by_cases holds : H
  · exact (h holds).mono fun _ q _ => q
  · exact .of_all fun _ absurd => (holds absurd).elim

/-- The rule for loops. The invariant speaks of the entries that are still to come. -/
theorem Safe.foldlM {step : α → β → Verifier α} (invariant : List β → α → Prop)
    (keeps : ∀ x rest state, invariant (x :: rest) state → (step state x).Safe limit (invariant rest))
    {xs : List β} {start : α} (h : invariant xs start) :
    (xs.foldlM step start).Safe limit (invariant []) := by
  induction xs generalizing start with
  | nil => exact h
  | cons x rest ih => exact (keeps x rest start h).bind fun _ => ih

end Verifier

end Sumcert
