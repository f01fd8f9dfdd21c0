import Sumcert.Argument.Image
import Sumcert.Argument.State
import Sumcert.Rules.Chain

/-! `lemma`, `conjoin` and `instance`, which add lemmas to an argument. -/

namespace Sumcert.Argument

variable {n : Nat} {c : Context} {s s' : State} {A A' : Argument n}

abbrev HasVertices (A : Argument n) (lits : List Lit) : Prop := ∀ l ∈ lits, l.var < A.graph.vertices.size

def lemma (A : Argument n) (marks : Marks) (clause : Clause) (hints : List Int) :
    Except String (Argument n × Marks) := do
  require (A.HasVertices clause) "a vertex does not exist"
  require (VarSet.isAscending (clause.map Lit.var)) "the variables of a lemma are not ascending"
  let marks ← implyExactly A.lemma? marks clause hints
  pure ({ A with lemmas := A.lemmas.push clause }, marks)

theorem lemma_sound {marks marks' : Marks} {clause : Clause} {hints : List Int}
    (h : A.lemma marks clause hints = .ok (A', marks')) (holds : A.Holds c s) : A'.Holds c s := by
  succeeds lemma at h
  obtain ⟨_, _, _, implied, rfl, _⟩ := h
  refine holds.grow holds.valid .refl fun _ _ _ σ _ old other mem => ?_
  rcases Array.mem_push.mp mem with mem | rfl
  · exact old other mem
  · exact fun value values π =>
      implyExactly_sound implied fun _ hint named => old hint (mem_of_lemma? named) value values π

def conjoin (A : Argument n) (lits : List Lit) : Except String (Argument n) := do
  require (A.HasVertices lits) "a vertex does not exist"
  let { graph, opposed, lemmas, stated } := A
  let (graph, _) ← graph.and lits
  pure (stateVertices { graph, opposed, lemmas, stated })

theorem conjoin_sound {lits : List Lit} (h : A.conjoin lits = .ok A') (holds : A.Holds c s) :
    A'.Holds c s := by
  succeeds conjoin at h
  obtain ⟨_, g, _, made, rfl⟩ := h
  have ⟨valid, within, _⟩ := Graph.and_sound holds.valid made
  exact (holds.grow valid within fun _ _ _ _ _ old => old).stateVertices

/-- Whether the vertex is a variable that the winner chooses. -/
abbrev IsWinners (A : Argument n) (v : Nat) : Prop := v ≤ n ∧ Wants A.opposed (A.graph.rankOf v)

/-- Reads the pairs of a move, which it puts before the earlier ones. -/
def readMove (A : Argument n) (earlier : Move) : List Lit → Except String Move
  | [] => pure earlier
  | [_] => throw "a move has an odd length"
  | x :: l :: rest => do
    require (x.sign ∧ A.IsWinners x.var) s!"{x} is not a variable of the winner"
    let some vertex := A.graph.vertices[l.var]? | throw s!"there is no vertex {l.var}"
    require (vertex.rank ≤ A.graph.rankOf x.var) s!"{l} is not known by the turn of {x}"
    A.readMove ((x.var, l) :: earlier) rest

theorem readMove_sound {rank : Nat → Nat} {earlier move : Move} {lits : List Lit}
    (valid : A.graph.Valid rank) (h : A.readMove earlier lits = .ok move)
    (legal : A.graph.Allows rank earlier ∧ ∀ pair ∈ earlier, Wants A.opposed (rank pair.1)) :
    A.graph.Allows rank move ∧ ∀ pair ∈ move, Wants A.opposed (rank pair.1) := by
  fun_induction readMove A earlier lits with
  | case1 => cases h; exact legal
  | case2 => cases h
  | case3 earlier x l rest ih =>
    obtain ⟨⟨_, low, winners⟩, h⟩ := require_bind_ok.mp h
    split at h
    case h_2 => cases h
    next vertex found =>
    obtain ⟨known, h⟩ := require_bind_ok.mp h
    rw [valid.rankOf low] at winners known
    exact ih h ⟨List.forall_mem_cons.mpr ⟨⟨low, vertex, found, known⟩, legal.1⟩,
      List.forall_mem_cons.mpr ⟨winners, legal.2⟩⟩

def instantiate (A : Argument n) (c : Context) (s : State) (lits : List Lit) (k : Int) :
    Except String (Argument n × State) := do
  let some clause := A.lemma? k | throw s!"{k} names no lemma"
  let move ← A.readMove [] lits
  let { graph, opposed, lemmas, stated } := A
  let (graph, images) ← graph.afterMove opposed move clause
  let images := Clause.ofList images
  require (images.isTautology = false) "the clause is a tautology"
  let lemmas := lemmas.push (images.filter (· != (top n).not))
  pure (stateVertices { graph, opposed, lemmas, stated },
    { s with eliminated := s.eliminated || move.any (c.isOutermost ·.1) })

theorem instantiate_sound {drops : Prop} {lits : List Lit} {k : Int}
    (h : A.instantiate c s lits k = .ok (A', s')) (invariant : Invariant c drops s) (holds : A.Holds c s) :
    Invariant c drops s' ∧ A'.Holds c s' := by
  unfold instantiate at h
  split at h
  case h_2 => cases h
  next clause named =>
  simp only [↓require_bind_ok, bind_ok, pure_ok, Prod.exists, Prod.mk.injEq] at h
  obtain ⟨move, read, g, images, made, _, rfl, rfl⟩ := h
  have ⟨allows, winners⟩ := readMove_sound holds.valid read ⟨nofun, nofun⟩
  have ⟨valid, within, means⟩ := Graph.afterMove_sound holds.valid allows made
  refine ⟨⟨invariant.1, ?_⟩, .stateVertices ((holds.eliminate _).grow valid within ?_)⟩
  · simpa [State.position] using invariant.2.flag false false (move.any (c.isOutermost ·.1))
  intro ρ views start σ answers old other mem
  rcases Array.mem_push.mp mem with mem | rfl
  · exact old other mem
  intro value values π
  have leaves : Leaves s.ranks.get A.opposed σ := fun x winners π π' same => by
    simp only [answers.winner x winners, same x rfl]
  have free (pair) (mem : pair ∈ move) (π : Assignment) : σ π pair.1 = π pair.1 := by
    have winners := winners pair mem
    have := views pair.1
    rw [answers.winner _ winners, if_neg (by grind [Wants])]
  have image := (means σ value π leaves values free).trans (old _ (mem_of_lemma? named) value values _)
  have := valid.lit_top (values.fits π)
  simp only [Assignment.clause_iff] at image ⊢
  grind

end Sumcert.Argument
