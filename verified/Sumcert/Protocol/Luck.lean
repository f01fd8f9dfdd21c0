import Sumcert.Protocol.Transcript

/-!
# From `Safe` to lucky answers

Each query of a transcript is its state of 32 bytes, and then what was read since the last squeeze.
So the queries and their answers tell all that the verifier has seen, and replaying it along them
finds the squeeze that a query belongs to. Neither the hash function nor the content enters.
-/

namespace Sumcert.Verifier

variable {α : Type}

/-- The first query of a history, which is the pending one if the history is empty. -/
def firstQuery (history : List (ByteArray × Hash)) (query : ByteArray) : ByteArray :=
  (history.head?.map (·.1)).getD query

open Classical in
/-- The lucky answers to `query`, for a verifier that next reads at `offset` in the first query. -/
noncomputable def replay (limit : Nat) (Q : α → Prop) (query : ByteArray) :
    Verifier α → Nat → List (ByteArray × Hash) → List Hash
  | done _, _, _ | fail _, _, _ => []
  | reading count next, offset, history =>
    replay limit Q query (next ((firstQuery history query).extract offset (offset + count)))
      (offset + count) history
  | squeezing next, _, (_, answer) :: later => replay limit Q query (next answer) 32 later
  | squeezing next, _, [] => if safe : (squeezing next).Safe limit Q then choose safe else []

/-- The lucky answers to a query. The history starts with the transcript's first squeeze. -/
noncomputable def lucky (v : Verifier α) (limit : Nat) (Q : α → Prop)
    (history : List (ByteArray × Hash)) (query : ByteArray) : List Hash :=
  replay limit Q query v 32 history

theorem length_lucky (v : Verifier α) (limit : Nat) (Q : α → Prop)
    (history : List (ByteArray × Hash)) (query : ByteArray) :
    (v.lucky limit Q history query).length ≤ limit := by
  unfold lucky
  generalize 32 = offset
  fun_induction replay limit Q query v offset history with
  | case5 _ _ safe => exact (Classical.choose_spec safe).1
  | _ => simp [*]

variable {hash : ByteArray → Hash} {limit : Nat} {Q : α → Prop} {content : ByteArray}

/-- What was read can be found again in the query. -/
theorem extract_query (state : Hash) {start position count stop : Nat} (started : start ≤ position)
    (read : position + count ≤ stop) :
    (state.val ++ content.extract start stop).extract (32 + (position - start))
      (32 + (position - start) + count) = content.extract position (position + count) := by
  rw [Nat.add_assoc, ByteArray.extract_append_size_add' state.property.symm,
    ByteArray.extract_extract]
  congr 1 <;> omega

/-- The induction behind `Safe.run`. `before` is what leads to the transcript's next query. -/
theorem Safe.resume {v : Verifier α} (safe : v.Safe limit Q) {digest state : Hash}
    {start position : Nat} {before : List ByteArray} {result : α} (started : start ≤ position)
    (leads : ∀ query : ByteArray, query.extract 0 32 = state.val →
      (start = 0 → query.extract 41 73 = digest.val) → Leads hash before query)
    (accepts : (resume digest content state start position v).run hash = .ok result) :
    Q result ∨ ∃ earlier query stop,
      (earlier ++ [query]).Sublist ((resume digest content state start position v).queries hash) ∧
      Leads hash (before ++ earlier) query ∧ position ≤ stop ∧
      firstQuery (earlier.map fun q => (q, hash q)) query = state.val ++ content.extract start stop ∧
      hash query ∈
        replay limit Q query v (32 + (position - start)) (earlier.map fun q => (q, hash q)) := by
  fun_induction Verifier.resume digest content state start position v generalizing before with
  | case1 => exact .inl (by grind [Asking.run, Safe])
  | case2 | case4 | case6 => simp [Asking.run] at accepts
  | case3 state start position count next fits ih =>
    refine (ih (safe _ (by simp; omega)) (by omega) leads accepts).imp_right ?_
    intro ⟨earlier, query, stop, asked, led, read, first, isLucky⟩
    refine ⟨earlier, query, stop, asked, led, by omega, first, ?_⟩
    rw [replay, first, extract_query state started read]
    rwa [show 32 + (position - start) + count = 32 + (position + count - start) by omega]
  | case5 state start position next query named ih =>
    have led := leads query (ByteArray.extract_append_eq_left state.property.symm) named
    by_cases isLucky : hash query ∈ Classical.choose safe
    · exact .inr ⟨[], query, position, by simp [Asking.queries], by simpa, Nat.le_refl _, rfl,
        by rwa [List.map_nil, replay, dif_pos safe]⟩
    · refine (ih (hash query) ((Classical.choose_spec safe).2 _ isLucky) (Nat.le_refl _)
        (fun _ follows _ => led.next follows) accepts).imp_right ?_
      intro ⟨earlier, last, _, asked, led, _, _, isLucky⟩
      exact ⟨query :: earlier, last, position, asked.cons_cons _, by simpa using led,
        Nat.le_refl _, rfl, by simpa [replay] using isLucky⟩

/--
If a safe verifier accepts, its result is as promised or one of its queries got a lucky answer.
`problem` is the query whose answer is the digest.
-/
theorem Safe.run {v : Verifier α} (safe : v.Safe limit Q) {problem : ByteArray} {result : α}
    (accepts : (v.run (hash problem) content).run hash = .ok result) :
    Q result ∨ ∃ earlier query,
      (earlier ++ [query]).Sublist ((v.run (hash problem) content).queries hash) ∧
      Leads hash (problem :: earlier) query ∧
      hash query ∈ v.lucky limit Q (earlier.map fun q => (q, hash q)) query := by
  refine (safe.resume (before := [problem]) (Nat.le_refl 0)
    (fun _ tagged named => .first tagged (named rfl)) accepts).imp_right ?_
  intro ⟨earlier, query, _, asked, led, _, _, isLucky⟩
  exact ⟨earlier, query, asked.cons _, led, isLucky⟩

end Sumcert.Verifier
