import Std.Data.HashSet
import Sumcert.Argument.And
import Sumcert.Argument.Plays
import Sumcert.Game.Quantify

/-! The image of a clause under a move: in each play it says what the clause says after the move. -/

namespace Sumcert

abbrev Images := Std.HashMap Nat Lit

def Move.images : Move → Images
  | [] => {}
  | pair :: rest => (images rest).insert pair.1 pair.2

namespace Graph

variable {n : Nat}

/--
Adds the vertices of at least the lowest rank that the literals reach. `depth` bounds the length of a
path. Soundness does not rest on the result, since a vertex that it lacked would have no image.
-/
def reach (g : Graph n) (lowest depth : Nat) (lits : List Lit) (seen : Std.HashSet Nat) :
    Std.HashSet Nat :=
  match depth, lits with
  | 0, _ | _, [] => seen
  | below + 1, l :: rest =>
    let vertex := g.vertices.getD l.var (.input 0)
    if vertex.rank < lowest || seen.contains l.var then g.reach lowest (below + 1) rest seen
    else
      let operands := if let .conjunction _ operands := vertex then operands else []
      g.reach lowest (below + 1) rest (g.reach lowest below operands (seen.insert l.var))

/-- A vertex below the lowest rank of the move is its own image. -/
@[inline] def imageIn (g : Graph n) (lowest : Nat) (images : Images) (v : Nat) : Option Lit :=
  match g.vertices[v]? with
  | some vertex => if vertex.rank < lowest then some (.of v true) else images[v]?
  | none => none

/-- Makes the image of a vertex that is not a variable of the move, whose number is `k`. -/
def makeImage (g : Graph n) (opposed : Bool) (k lowest : Nat) (images : Images) (v : Nat) :
    Except String (Graph n × Lit) :=
  match g.vertices[v]? with
  | some (.conjunction _ operands) => do g.and (← imagesOf (g.imageIn lowest images) operands)
  | some vertex =>
    if v ≤ n ∧ Wants opposed vertex.rank then .ok (g, .of v true)
    else
      let (g, copy) := g.intern (.copy vertex.rank v k)
      .ok (g, .of copy true)
  | none => .error s!"there is no vertex {v}"

def makeImages (g : Graph n) (opposed : Bool) (k lowest : Nat) (images : Images) :
    List Nat → Except String (Graph n × Images)
  | [] => .ok (g, images)
  | v :: rest =>
    if images.contains v then g.makeImages opposed k lowest images rest
    else do
      let (g, image) ← g.makeImage opposed k lowest images v
      g.makeImages opposed k lowest (images.insert v image) rest

def rankOf (g : Graph n) (v : Nat) : Nat := (g.vertices.getD v (.input 0)).rank

/-- The images of the clause's literals. `opposed` says who the winner is. -/
def afterMove (g : Graph n) (opposed : Bool) (move : Move) (clause : Clause) :
    Except String (Graph n × Clause) := do
  let lowest := (move.map (g.rankOf ·.1)).min?.getD 0
  let cone := (g.reach lowest g.vertices.size clause {}).toList.mergeSort
  let (g, k) := g.internMove move
  let (g, images) ← g.makeImages opposed k lowest move.images cone
  return (g, ← imagesOf (g.imageIn lowest images) clause)

variable {rank : Nat → Nat} {g g' : Graph n} {opposed : Bool} {move : Move} {k lowest : Nat}
  {images images' : Images} {σ value : Assignment → Assignment}

/-- Each variable of the move gets a literal that is known by its turn. -/
def Allows (g : Graph n) (rank : Nat → Nat) (move : Move) : Prop :=
  ∀ pair ∈ move, pair.1 ≤ n ∧
    ∃ vertex, g.vertices[pair.2.var]? = some vertex ∧ vertex.rank ≤ rank pair.1

theorem Allows.mono (h : g.Allows rank move) (within : g.Within g') : g'.Allows rank move :=
  fun pair mem =>
    have ⟨low, vertex, found, known⟩ := h pair mem
    ⟨low, vertex, within.vertices _ _ found, known⟩

/-- Each of the winner's variables is a move of its own or a constant. -/
def _root_.Sumcert.Leaves (rank : Nat → Nat) (opposed : Bool) (σ : Assignment → Assignment) : Prop :=
  ∀ x, Wants opposed (rank x) → DependsOn (σ · x) (· = x)

/-- The images so far, with `a` the values in a play and `b` those after the move. -/
structure Tracks (move : Move) (images : Images) (a b : Assignment) : Prop where
  mirrors : Mirrors (images[·]?) a b
  covers : ∀ pair ∈ move, pair.1 ∈ images

theorem tracks_start {a b π : Assignment} (free : ∀ pair ∈ move, b pair.1 = move.applied a π pair.1) :
    Tracks move move.images a b := by
  have : (∀ v m, move.images[v]? = some m → a.lit m = move.applied a π v) ∧
      ∀ v, v ∈ move.images ↔ ∃ pair ∈ move, pair.1 = v := by
    clear free
    induction move <;> grind [Move.images]
  exact ⟨fun v m found => by have := this.2 v; grind, by grind⟩

theorem mirrors_imageIn {π : Assignment} (values : g.Values rank σ value)
    (least : ∀ pair ∈ move, lowest ≤ rank pair.1)
    (tracks : Tracks move images (value π) (value (move.applied (value π) π))) :
    Mirrors (g.imageIn lowest images) (value π) (value (move.applied (value π) π)) := by
  intro v m h
  unfold imageIn at h
  split at h
  next vertex found =>
    split at h
    · cases h
      simpa using values.causal v vertex found _ _ fun x low =>
        (Move.applied_of_absent (by grind) ..).symm
    · exact tracks.mirrors v m h
  next => cases h

theorem makeImage_sound {v : Nat} {image : Lit} (valid : g.Valid rank) (allows : g.Allows rank move)
    (named : g.moves[k]? = some move) (least : ∀ pair ∈ move, lowest ≤ rank pair.1)
    (fresh : v ∉ images) (h : g.makeImage opposed k lowest images v = .ok (g', image)) :
    g'.Valid rank ∧ g.Within g' ∧ ∀ σ value π, Leaves rank opposed σ → g'.Values rank σ value →
      Tracks move images (value π) (value (move.applied (value π) π)) →
      (value π).lit image = value (move.applied (value π) π) v := by
  unfold makeImage at h
  split at h
  next r operands found =>
    obtain ⟨lits, translated, h⟩ := bind_ok.mp h
    have ⟨valid', within, means⟩ := and_sound valid h
    refine ⟨valid', within, fun σ value π _ values tracks => ?_⟩
    have earlier := within.values values
    rw [means _ (values.fits π), (mirrors_imageIn earlier least tracks).all translated,
      earlier.fits _ v r operands found]
  next vertex _ found =>
    split at h
    next winners =>
      cases h
      refine ⟨valid, .refl, fun σ value π leaves values tracks => ?_⟩
      obtain rfl : vertex = .input (rank v) := by grind [valid.inputs v winners.1]
      have := tracks.covers
      simpa [values.inputs _ v winners.1] using leaves v winners.2 _ _ fun x same =>
        (Move.applied_of_absent (by grind) ..).symm
    next =>
      simp only [Except.ok.injEq, Prod.mk.injEq] at h
      obtain ⟨rfl, rfl⟩ := h
      have ⟨valid', within, copy⟩ := intern_sound valid (.copy vertex.rank v k)
        ⟨before_end found (Nat.le_refl _), move, named, fun pair mem =>
          have ⟨_, _, found, low⟩ := allows pair mem
          before_end found low⟩
      refine ⟨valid', within, fun σ value π _ values _ => ?_⟩
      simpa using values.copies π _ _ _ _ _ copy (within.moves _ _ named)
  next => cases h

theorem makeImages_sound {cone : List Nat} (valid : g.Valid rank) (allows : g.Allows rank move)
    (named : g.moves[k]? = some move) (least : ∀ pair ∈ move, lowest ≤ rank pair.1)
    (h : g.makeImages opposed k lowest images cone = .ok (g', images')) :
    g'.Valid rank ∧ g.Within g' ∧ ∀ σ value π, Leaves rank opposed σ → g'.Values rank σ value →
      Tracks move images (value π) (value (move.applied (value π) π)) →
      Tracks move images' (value π) (value (move.applied (value π) π)) := by
  induction cone generalizing g images with
  | nil =>
    cases h
    exact ⟨valid, .refl, fun _ _ _ _ _ => id⟩
  | cons v rest ih =>
    rw [makeImages] at h
    split at h
    · exact ih valid allows named h
    next fresh =>
      obtain ⟨⟨g₁, image⟩, made, h⟩ := bind_ok.mp h
      have ⟨valid₁, within₁, means⟩ := makeImage_sound valid allows named least fresh made
      have ⟨valid', within, keeps⟩ := ih valid₁ (allows.mono within₁) (within₁.moves _ _ named) h
      refine ⟨valid', within₁.trans within, fun σ value π leaves values tracks => ?_⟩
      have := means σ value π leaves (within.values values) tracks
      have ⟨mirrors, covers⟩ := tracks
      exact keeps σ value π leaves values ⟨by grind [Mirrors], by grind⟩

theorem Valid.rankOf {x : Nat} (valid : g.Valid rank) (low : x ≤ n) : g.rankOf x = rank x := by
  simp [Graph.rankOf, valid.inputs x low, Vertex.rank]

theorem afterMove_sound {clause result : Clause} (valid : g.Valid rank) (allows : g.Allows rank move)
    (h : g.afterMove opposed move clause = .ok (g', result)) :
    g'.Valid rank ∧ g.Within g' ∧ ∀ σ value π, Leaves rank opposed σ → g'.Values rank σ value →
      (∀ pair ∈ move, ∀ π, σ π pair.1 = π pair.1) →
      (value π).clause result = (value (move.applied (value π) π)).clause clause := by
  succeeds afterMove at h
  obtain ⟨g', images, made, result, translated, rfl, rfl⟩ := h
  have least (pair) (mem : pair ∈ move) : (move.map (g.rankOf ·.1)).min?.getD 0 ≤ rank pair.1 :=
    List.min?_getD_le_of_mem (List.mem_map.mpr ⟨pair, mem, valid.rankOf (allows pair mem).1⟩)
  have ⟨valid₁, within₁, named⟩ := internMove_sound valid move
  have ⟨valid', within, keeps⟩ := makeImages_sound valid₁ (allows.mono within₁) named least made
  refine ⟨valid', within₁.trans within, fun σ value π leaves values free => ?_⟩
  have tracks := keeps σ value π leaves values <| tracks_start fun pair mem =>
    (values.inputs _ _ (allows pair mem).1).trans (free pair mem _)
  exact (mirrors_imageIn values least tracks).clause translated

end Graph

end Sumcert
