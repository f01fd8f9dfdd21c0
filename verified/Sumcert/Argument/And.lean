import Sumcert.Argument.Graph
import Sumcert.Plan.Clause

/-! Conjunctions of literals, and images of literals. -/

namespace Sumcert

theorem Clause.all_of_isTautology {lits : Clause} (h : lits.isTautology = true) (a : Assignment) :
    lits.all a.lit = false := by
  fun_induction Clause.isTautology lits <;> grind

/-- The image of a literal, given those of the vertices. -/
@[inline] def imageOf (image : Nat → Option Lit) (l : Lit) : Except String Lit :=
  match image l.var with
  | some m => .ok (if l.sign then m else m.not)
  | none => .error s!"{l.var} is out of range"

@[specialize] def imagesOf (image : Nat → Option Lit) : List Lit → Except String (List Lit)
  | [] => .ok []
  | l :: rest => do
    let m ← imageOf image l
    let others ← imagesOf image rest
    return m :: others

/-- Under `a`, the image of each vertex has the value that the vertex has under `b`. -/
def Mirrors (image : Nat → Option Lit) (a b : Assignment) : Prop :=
  ∀ v m, image v = some m → a.lit m = b v

variable {image : Nat → Option Lit} {a b : Assignment}

theorem Mirrors.lit {l m : Lit} (mirrors : Mirrors image a b) (h : imageOf image l = .ok m) :
    a.lit m = b.lit l := by
  unfold imageOf at h
  split at h <;> cases h
  have := mirrors _ _ ‹_›
  grind [Assignment.lit]

theorem Mirrors.map {lits images : List Lit} (mirrors : Mirrors image a b)
    (h : imagesOf image lits = .ok images) : images.map a.lit = lits.map b.lit := by
  induction lits generalizing images with
  | nil => cases h; rfl
  | cons l rest ih =>
    succeeds imagesOf at h
    obtain ⟨m, first, others, second, rfl⟩ := h
    simp [mirrors.lit first, ih second]

theorem Mirrors.all {lits images : List Lit} (mirrors : Mirrors image a b)
    (h : imagesOf image lits = .ok images) : images.all a.lit = lits.all b.lit := by
  simpa using congrArg (·.all id) (mirrors.map h)

theorem Mirrors.clause {lits images : List Lit} (mirrors : Mirrors image a b)
    (h : imagesOf image lits = .ok images) : a.clause images = b.clause lits := by
  simpa [Assignment.clause] using congrArg (·.any id) (mirrors.map h)

namespace Graph

variable {n : Nat} {rank : Nat → Nat} {g g' : Graph n}

/-- The highest of `least` and the ranks of the literals' vertices. -/
def topRank (g : Graph n) (least : Nat) : List Lit → Except String Nat
  | [] => .ok least
  | l :: rest =>
    match g.vertices[l.var]? with
    | some vertex => g.topRank (max least vertex.rank) rest
    | none => .error s!"there is no vertex {l.var}"

theorem topRank_sound {least r : Nat} {lits : List Lit} (h : g.topRank least lits = .ok r) :
    least ≤ r ∧ ∀ l ∈ lits, g.Before g.vertices.size r l.var := by
  fun_induction topRank g least lits with
  | case1 => cases h; simp
  | case2 least l rest vertex found ih =>
    have ⟨low, others⟩ := ih h
    exact ⟨by omega, List.forall_mem_cons.mpr ⟨before_end found (by omega), others⟩⟩
  | case3 => cases h

def and (g : Graph n) (lits : List Lit) : Except String (Graph n × Lit) :=
  let set := Clause.ofList (lits.filter (· != top n))
  if set.contains (top n).not || set.isTautology then .ok (g, (top n).not)
  else match set with
    | [] => .ok (g, top n)
    | [l] => .ok (g, l)
    | operands => do
      let r ← g.topRank 0 operands
      let (g, v) := g.intern (.conjunction r operands)
      return (g, .of v true)

theorem and_sound {lits : List Lit} {l : Lit} (valid : g.Valid rank) (h : g.and lits = .ok (g', l)) :
    g'.Valid rank ∧ g.Within g' ∧ ∀ a, g'.Fits a → a.lit l = lits.all a.lit := by
  unfold and at h
  generalize made : Clause.ofList (lits.filter (· != top n)) = set at h
  suffices g'.Valid rank ∧ g.Within g' ∧ ∀ a, g'.Fits a → a.lit l = set.all a.lit by
    refine ⟨this.1, this.2.1, fun a fits => ?_⟩
    have isTrue := this.1.lit_top fits
    rw [this.2.2 a fits, ← made, Bool.eq_iff_iff]
    simp only [List.all_eq_true, Clause.mem_ofList]
    grind
  dsimp only at h
  split at h
  · cases h
    refine ⟨valid, .refl, fun a fits => ?_⟩
    have := valid.lit_top fits
    have := Clause.all_of_isTautology (lits := set) (a := a)
    grind
  split at h
  · cases h
    exact ⟨valid, .refl, fun a fits => valid.lit_top fits⟩
  · cases h
    exact ⟨valid, .refl, by simp⟩
  · simp only [bind_ok, pure_ok, Prod.mk.injEq] at h
    obtain ⟨r, ranked, rfl, rfl⟩ := h
    have ⟨valid', within, found⟩ := intern_sound valid (.conjunction r set) (topRank_sound ranked).2
    exact ⟨valid', within, fun a fits => by simpa using fits _ _ _ found⟩

end Graph

end Sumcert
