import Sumcert.Argument.Graph

/-!
# The values of the vertices in each play

`σ` gives the variables their values in each play `π`: the winner's as in `π`, and the loser's by
its strategy. That extends to all vertices, so that none looks at a move of a higher rank.
-/

namespace Sumcert

/-- The play `π` after a move, whose literals are read under `a`. -/
def Move.applied (a π : Assignment) : Move → Assignment
  | [] => π
  | pair :: rest => (applied a π rest).set pair.1 (a.lit pair.2)

@[grind =] theorem Move.applied_nil (a π : Assignment) (x : Nat) : applied a π [] x = π x := rfl

@[grind =] theorem Move.applied_cons (a π : Assignment) (pair : Nat × Lit) (rest : Move) (x : Nat) :
    applied a π (pair :: rest) x = if x = pair.1 then a.lit pair.2 else applied a π rest x := rfl

theorem Move.applied_of_absent {move : Move} {x : Nat} (absent : ∀ pair ∈ move, pair.1 ≠ x)
    (a π : Assignment) : move.applied a π x = π x := by
  induction move <;> grind

theorem Move.applied_congr {move : Move} {x : Nat} {a b π π' : Assignment} (same : π x = π' x)
    (lits : ∀ pair ∈ move, pair.1 = x → a pair.2.var = b pair.2.var) :
    move.applied a π x = move.applied b π' x := by
  induction move <;> grind [Assignment.lit]

/-- No variable's value depends on a move of a higher rank. -/
def Causal (rank : Nat → Nat) (σ : Assignment → Assignment) : Prop :=
  ∀ x, DependsOn (σ · x) (rank · ≤ rank x)

namespace Graph

variable {n : Nat} {rank : Nat → Nat} {g g' : Graph n} {σ value value' : Assignment → Assignment}

/-- `value π` gives each vertex its value in the play `π`. -/
structure Values (g : Graph n) (rank : Nat → Nat) (σ value : Assignment → Assignment) : Prop where
  inputs : ∀ π x, x ≤ n → value π x = σ π x
  fits : ∀ π, g.Fits (value π)
  copies : ∀ π v r original k move, g.vertices[v]? = some (.copy r original k) →
    g.moves[k]? = some move → value π v = value (move.applied (value π) π) original
  causal : ∀ v vertex, g.vertices[v]? = some vertex → DependsOn (value · v) (rank · ≤ vertex.rank)

theorem Within.values (within : g.Within g') (h : g'.Values rank σ value) : g.Values rank σ value where
  inputs := h.inputs
  fits π := within.fits (h.fits π)
  copies π v r original k move found named :=
    h.copies π v r original k move (within.vertices _ _ found) (within.moves _ _ named)
  causal v vertex found := h.causal v vertex (within.vertices _ _ found)

/-- The value that a vertex must have, given those of the others. -/
def meaning (g : Graph n) (σ value : Assignment → Assignment) (π : Assignment) (v : Nat) : Bool :=
  match g.vertices[v]? with
  | some (.conjunction _ operands) => operands.all (value π).lit
  | some (.copy _ original k) => value (Move.applied (value π) π (g.moves[k]?.getD [])) original
  | _ => σ π v

private theorem all_congr {a b : Assignment} {lits : List Lit} (same : ∀ l ∈ lits, a l.var = b l.var) :
    lits.all a.lit = lits.all b.lit := by
  induction lits <;> grind [Assignment.lit]

theorem meaning_congr {v : Nat} (valid : g.Valid rank)
    (same : ∀ π u, u < v → value π u = value' π u) (π : Assignment) :
    g.meaning σ value π v = g.meaning σ value' π v := by
  unfold meaning
  split
  next found => exact all_congr fun l hl => same π _ (valid.admits _ _ found l hl).1
  next found =>
    have ⟨original, move, named, pairs⟩ := valid.admits _ _ found
    have : move.applied (value π) π = move.applied (value' π) π :=
      funext fun x => Move.applied_congr rfl fun pair mem _ => same π _ (pairs pair mem).1
    simp [named, this, same _ _ original.1]
  next => rfl

theorem exists_meaning (valid : g.Valid rank) (σ : Assignment → Assignment) (k : Nat) :
    ∃ value : Assignment → Assignment, ∀ π v, v < k → value π v = g.meaning σ value π v := by
  induction k with
  | zero => exact ⟨σ, by simp⟩
  | succ k ih =>
    have ⟨value, right⟩ := ih
    refine ⟨fun π => (value π).set k (g.meaning σ value π k), fun π v low => ?_⟩
    rw [meaning_congr (value' := value) valid (by grind)]
    grind

theorem causal_of_meaning (valid : g.Valid rank) (causal : Causal rank σ)
    (right : ∀ π v, v < g.vertices.size → value π v = g.meaning σ value π v) (v : Nat) :
    ∀ vertex, g.vertices[v]? = some vertex → DependsOn (value · v) (rank · ≤ vertex.rank) := by
  induction v using Nat.strongRecOn with | _ v ih =>
  have earlier {r u : Nat} (before : g.Before v r u) : DependsOn (value · u) (rank · ≤ r) :=
    have ⟨lower, vertex, found, low⟩ := before
    (ih u lower vertex found).mono (by omega)
  intro vertex found π π' same
  have admits := valid.admits _ _ found
  simp only [right _ v (by grind), meaning, found]
  cases vertex with
  | input => exact causal v π π' (admits.1 ▸ same)
  | conjunction => exact all_congr fun l hl => earlier (admits l hl) π π' same
  | copy =>
    have ⟨original, move, named, pairs⟩ := admits
    simp only [named, Option.getD_some]
    refine earlier original _ _ fun x low => Move.applied_congr (same x low) ?_
    rintro pair mem rfl
    exact earlier (pairs pair mem) π π' fun y hy => same y (Nat.le_trans hy low)

theorem exists_values (valid : g.Valid rank) (causal : Causal rank σ) :
    ∃ value, g.Values rank σ value := by
  have ⟨value, right⟩ := exists_meaning valid σ g.vertices.size
  have known {v : Nat} {vertex : Vertex} (found : g.vertices[v]? = some vertex) (π : Assignment) :=
    right π v (by grind)
  refine ⟨value, fun π x low => ?_, fun π v r operands found => ?_,
    fun π v r original k move found named => ?_, causal_of_meaning valid causal right⟩
  · simpa [meaning, valid.inputs x low] using known (valid.inputs x low) π
  · simpa only [meaning, found] using known found π
  · simpa [meaning, found, named] using known found π

end Graph

end Sumcert
