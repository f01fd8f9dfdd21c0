/-! Tests that end a computation with a message, and what its success tells. -/

namespace Sumcert

/-- Fails unless the condition holds. The message is only made on failure. -/
@[macro_inline] def require (condition : Prop) [Decidable condition] (message : String) :
    Except String Unit :=
  if condition then .ok () else .error message

variable {α β : Type}

@[simp] theorem require_ok {condition : Prop} [Decidable condition] {message : String} {u : Unit} :
    require condition message = .ok u ↔ condition := by
  unfold require
  split <;> simp [*]

@[simp] theorem bind_ok {m : Except String α} {f : α → Except String β} {b : β} :
    m >>= f = .ok b ↔ ∃ a, m = .ok a ∧ f a = .ok b := by
  cases m <;> simp [bind, Except.bind]

theorem require_bind_ok {condition : Prop} [Decidable condition] {message : String}
    {f : Unit → Except String β} {b : β} :
    require condition message >>= f = .ok b ↔ condition ∧ f () = .ok b := by
  by_cases h : condition <;> simp [require, h, bind, Except.bind]

@[simp] theorem pure_ok {a b : α} : (pure a : Except String α) = .ok b ↔ a = b := by
  simp [pure, Except.pure]

@[simp] theorem throw_ok {message : String} {b : α} :
    (throw message : Except String α) = .ok b ↔ False := by
  simp [throw, throwThe, MonadExceptOf.throw]

/-- `succeeds f at h` turns `h : f .. = .ok _` into what each line of `f` must have given. -/
macro "succeeds " f:ident " at " h:ident : tactic =>
  `(tactic| (try simp only [$f:ident] at $h:ident) <;>
    try simp only [↓require_bind_ok, bind_ok, require_ok, pure_ok, throw_ok, Prod.exists, Prod.mk.injEq,
      Except.ok.injEq] at $h:ident)

end Sumcert
