import Sumcert.Meaning

/-! Programs that ask for hashes and may fail, and what their success tells. -/

namespace Sumcert

variable {α β : Type}

def Checking (α : Type) := Asking (Except String α)

namespace Checking

def andThen (f : α → Asking (Except String β)) : Asking (Except String α) → Asking (Except String β)
  | .done (.ok result) => f result
  | .done (.error message) => .done (.error message)
  | .ask query next => .ask query fun hash => andThen f (next hash)

instance : Monad Checking where
  pure result := .done (.ok result)
  bind first rest := andThen rest first

def lift (result : Except String α) : Checking α := .done result

/-- Asks for a hash, and goes on with it. -/
def withHash (query : ByteArray) (next : Hash → Checking α) : Checking α := .ask query next

end Checking

/-- A hash function, and the answers that count as lucky. -/
structure World where
  hash : ByteArray → Hash
  lucky : List (ByteArray × Hash) → ByteArray → List Hash

/-- One of these queries got a lucky answer, as in `Sound`. -/
def World.Lucky (w : World) (queries : List ByteArray) : Prop :=
  ∃ earlier query, (earlier ++ [query]).Sublist queries ∧ Leads w.hash earlier query ∧
    w.hash query ∈ w.lucky (earlier.map fun q => (q, w.hash q)) query

theorem World.Lucky.mono {w : World} {some more : List ByteArray} (h : w.Lucky some)
    (sub : some.Sublist more) : w.Lucky more :=
  have ⟨earlier, query, asked, rest⟩ := h
  ⟨earlier, query, asked.trans sub, rest⟩

namespace Checking

/-- If the program succeeds, then its result satisfies `Q` or it has been lucky. -/
def Yields (w : World) (program : Checking α) (Q : α → Prop) : Prop :=
  ∀ result, Asking.run w.hash program = .ok result → Q result ∨ w.Lucky (Asking.queries w.hash program)

variable {w : World} {Q : α → Prop} {R : β → Prop}

theorem Yields.pure {result : α} (h : Q result) : Yields w (pure result) Q := by
  rintro _ ⟨⟩
  exact .inl h

theorem Yields.lift {result : Except String α} (h : ∀ a, result = .ok a → Q a) : Yields w (lift result) Q :=
  fun a ok => .inl (h a ok)

theorem Yields.withHash {query : ByteArray} {next : Hash → Checking α}
    (h : Yields w (next (w.hash query)) Q) : Yields w (withHash query next) Q :=
  fun result ok => (h result ok).imp_right (·.mono (List.sublist_cons_self ..))

theorem andThen_ok {hash : ByteArray → Hash} {first : Asking (Except String α)}
    {f : α → Asking (Except String β)} {b : β} (ok : (andThen f first).run hash = .ok b) :
    ∃ a, first.run hash = .ok a ∧ (f a).run hash = .ok b ∧
      (andThen f first).queries hash = first.queries hash ++ (f a).queries hash := by
  induction first with
  | done result => cases result <;> simp_all [andThen, Asking.run, Asking.queries]
  | ask query next ih => simpa [andThen, Asking.run, Asking.queries] using ih _ ok

theorem Yields.bind {first : Checking α} {rest : α → Checking β} (h : Yields w first Q)
    (next : ∀ a, Q a → Yields w (rest a) R) : Yields w (first >>= rest) R := by
  intro b ok
  have ⟨a, begun, ended, queries⟩ := andThen_ok ok
  change R b ∨ w.Lucky ((andThen rest first).queries w.hash)
  rw [queries]
  obtain holds | lucky := h a begun
  · exact (next a holds b ended).imp_right (·.mono (List.sublist_append_right ..))
  · exact .inr (lucky.mono (List.sublist_append_left ..))

theorem Yields.lift_bind {result : Except String α} {rest : α → Checking β}
    (next : ∀ a, result = .ok a → Yields w (rest a) R) : Yields w (Checking.lift result >>= rest) R :=
  .bind (.lift fun _ ok => ok) next

/-- A first step whose result does not matter. -/
theorem Yields.skip {first : Checking α} {rest : α → Checking β} (next : ∀ a, Yields w (rest a) R) :
    Yields w (first >>= rest) R :=
  .bind (Q := fun _ => True) (fun _ _ => .inl trivial) fun a _ => next a

end Checking

end Sumcert
