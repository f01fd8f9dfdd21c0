import Sumcert.Argument.And
import Sumcert.Argument.Definitions
import Sumcert.Plan.Factors

/-! Clauses, definitions, nodes and factors, written as literals of a graph. -/

namespace Sumcert.Graph

variable {n : Nat} {rank : Nat → Nat} {g g' : Graph n} {images images' : Array Lit}

/-- Makes a literal for each item, in turn. -/
@[specialize] def each {α : Type} (make : Graph n → α → Except String (Graph n × Lit)) (g : Graph n)
    (made : List Lit) : List α → Except String (Graph n × List Lit)
  | [] => pure (g, made)
  | item :: rest => do
    let (g, l) ← make g item
    each make g (l :: made) rest

/-- The conjunction of a literal for each item. -/
@[inline] def andEach {α : Type} (make : Graph n → α → Except String (Graph n × Lit)) (g : Graph n)
    (items : List α) : Except String (Graph n × Lit) := do
  let (g, lits) ← each make g [] items
  g.and lits

/-- `g'` grew from `g`, and has a literal that says `fact` of the assignment that the images mirror. -/
def Writes (rank : Nat → Nat) (given : Assignment → Assignment → Prop) (g g' : Graph n) (l : Lit)
    (fact : Assignment → Prop) : Prop :=
  g'.Valid rank ∧ g.Within g' ∧ ∀ a b, g'.Fits a → given a b → (a.lit l = true ↔ fact b)

theorem andEach_sound {α : Type} {make : Graph n → α → Except String (Graph n × Lit)} {l : Lit}
    {items : List α} {given : Assignment → Assignment → Prop} {fact : α → Assignment → Prop}
    (sound : ∀ g g' item l, g.Valid rank → make g item = .ok (g', l) → Writes rank given g g' l (fact item))
    (valid : g.Valid rank) (h : andEach make g items = .ok (g', l)) :
    Writes rank given g g' l fun b => ∀ item ∈ items, fact item b := by
  suffices all : ∀ (g g' : Graph n) made lits, g.Valid rank → each make g made items = .ok (g', lits) →
      g'.Valid rank ∧ g.Within g' ∧ ∀ a b, g'.Fits a → given a b →
        (lits.all a.lit = true ↔ made.all a.lit = true ∧ ∀ item ∈ items, fact item b) by
    obtain ⟨⟨g₁, lits⟩, made, h⟩ := bind_ok.mp h
    have ⟨valid₁, within₁, parts⟩ := all _ _ _ _ valid made
    have ⟨valid', within, whole⟩ := and_sound valid₁ h
    refine ⟨valid', within₁.trans within, fun a b fits given => ?_⟩
    simp [whole a fits, parts a b (within.fits fits) given]
  clear h valid
  induction items with
  | nil =>
    rintro g _ made _ valid ⟨⟩
    exact ⟨valid, .refl, by simp⟩
  | cons item rest ih =>
    intro g g' made lits valid h
    obtain ⟨⟨g₁, l⟩, first, h⟩ := bind_ok.mp h
    have ⟨valid₁, within₁, one⟩ := sound _ _ _ _ valid first
    have ⟨valid', within, others⟩ := ih _ _ _ _ valid₁ h
    refine ⟨valid', within₁.trans within, fun a b fits given => ?_⟩
    have := one a b (within.fits fits) given
    rw [others a b fits given]
    grind

def anyOf (images : Array Lit) (g : Graph n) (clause : Clause) : Except String (Graph n × Lit) := do
  let lits ← imagesOf (images[·]?) clause
  let (g, falsified) ← g.and (lits.map Lit.not)
  return (g, falsified.not)

theorem anyOf_sound {clause : Clause} {l : Lit} (valid : g.Valid rank)
    (h : g.anyOf images clause = .ok (g', l)) :
    Writes rank (Mirrors (images[·]?)) g g' l (·.clause clause = true) := by
  succeeds anyOf at h
  obtain ⟨lits, translated, g', l, made, rfl, rfl⟩ := h
  have ⟨valid', within, means⟩ := and_sound valid made
  refine ⟨valid', within, fun a b fits mirrors => ?_⟩
  simp [← mirrors.clause translated, means a fits, Assignment.clause_iff]

def allOf (images : Array Lit) (g : Graph n) (clauses : List Clause) : Except String (Graph n × Lit) :=
  andEach (anyOf images) g clauses

theorem allOf_sound {clauses : List Clause} {l : Lit} (valid : g.Valid rank)
    (h : g.allOf images clauses = .ok (g', l)) :
    Writes rank (Mirrors (images[·]?)) g g' l fun b => clauses.all b.clause = true := by
  simpa using andEach_sound (make := anyOf images) (fun _ _ _ _ => anyOf_sound) valid h

theorem _root_.Sumcert.Mirrors.set {a b : Assignment} {l : Lit} (mirrors : Mirrors (images[·]?) a b)
    (x : Nat) : Mirrors ((images.setIfInBounds x l)[·]?) a (b.set x (a.lit l)) := by
  grind [Mirrors]

/-- Gives each defined variable its image, in turn. -/
def define (g : Graph n) (images : Array Lit) : List Definition → Except String (Graph n × Array Lit)
  | [] => pure (g, images)
  | d :: rest => do
    let clauses ← clausesIn [d.ref.gate] []
    let images := images.setIfInBounds d.x (top n)
    let (g, image) ← g.allOf images clauses
    g.define (images.setIfInBounds d.x image) rest

theorem define_sound {ds : List Definition} (valid : g.Valid rank)
    (h : g.define images ds = .ok (g', images')) :
    g'.Valid rank ∧ g.Within g' ∧ images'.size = images.size ∧ ∀ a b, g'.Fits a →
      Mirrors (images[·]?) a b → Mirrors (images'[·]?) a (Definition.expand ds b) := by
  induction ds generalizing g images with
  | nil =>
    cases h
    exact ⟨valid, .refl, rfl, fun _ _ _ => id⟩
  | cons d rest ih =>
    succeeds define at h
    obtain ⟨clauses, found, g₁, image, made, h⟩ := h
    have ⟨valid₁, within₁, means⟩ := allOf_sound valid made
    have ⟨valid', within, size, keeps⟩ := ih valid₁ h
    refine ⟨valid', within₁.trans within, by simpa using size, fun a b fits mirrors => keeps a _ fits ?_⟩
    have isTrue := mirrors.set (l := top n) d.x
    rw [valid'.lit_top fits] at isTrue
    have result : a.lit image = d.result b := by
      rw [Bool.eq_iff_iff, means a _ (within.fits fits) isTrue]
      simp only [(clausesIn_sound found _).2]
      simp [Definition.result, Ref.value]
    simpa [result] using mirrors.set (l := image) d.x

def xor (g : Graph n) (u : Lit) : List Lit → Except String (Graph n × Lit)
  | [] => pure (g, u)
  | v :: rest => do
    let (g, both) ← g.and [u, v]
    let (g, neither) ← g.and [u.not, v.not]
    let (g, one) ← g.and [both.not, neither.not]
    g.xor one rest

theorem xor_sound {u l : Lit} {rest : List Lit} (valid : g.Valid rank) (h : g.xor u rest = .ok (g', l)) :
    g'.Valid rank ∧ g.Within g' ∧ ∀ a, g'.Fits a → a.lit l = odd ((u :: rest).map a.lit) := by
  induction rest generalizing g u with
  | nil =>
    cases h
    exact ⟨valid, .refl, by simp [odd]⟩
  | cons v rest ih =>
    succeeds xor at h
    obtain ⟨g₁, both, first, g₂, neither, second, g₃, one, third, h⟩ := h
    have ⟨valid₁, within₁, means₁⟩ := and_sound valid first
    have ⟨valid₂, within₂, means₂⟩ := and_sound valid₁ second
    have ⟨valid₃, within₃, means₃⟩ := and_sound valid₂ third
    have ⟨valid', within, means⟩ := ih valid₃ h
    refine ⟨valid', within₁.trans (within₂.trans (within₃.trans within)), fun a fits => ?_⟩
    have fits₃ := within.fits fits
    have fits₂ := within₃.fits fits₃
    simp only [means a fits, List.map_cons, odd, means₃ a fits₃, List.all_cons, Assignment.lit_not,
      means₂ a fits₂, means₁ a (within₂.fits fits₂)]
    cases a.lit u <;> cases a.lit v <;> simp

def node (g : Graph n) (images : Array Lit) : Node → Except String (Graph n × Lit)
  | .and operands => do g.and (← imagesOf (images[·]?) operands)
  | .xor operands => do
    match ← imagesOf (images[·]?) operands with
    | first :: rest => g.xor first rest
    | [] => throw "an xor node has no operand"
  | _ => throw "a node binds variables"

theorem node_sound {node : Node} {l : Lit} (P : Problem) (valid : g.Valid rank)
    (h : g.node images node = .ok (g', l)) :
    g'.Valid rank ∧ g.Within g' ∧ ∀ a b, g'.Fits a → Mirrors (images[·]?) a (P.vertex · b) →
      a.lit l = node.value P.operand b := by
  cases node with
  | all | restrict => cases h
  | and operands =>
    obtain ⟨lits, translated, h⟩ := bind_ok.mp h
    have ⟨valid', within, means⟩ := and_sound valid h
    exact ⟨valid', within, fun a b fits mirrors => (means a fits).trans (mirrors.all translated)⟩
  | xor operands =>
    obtain ⟨_ | ⟨first, rest⟩, translated, h⟩ := bind_ok.mp h
    · cases h
    have ⟨valid', within, means⟩ := xor_sound valid h
    exact ⟨valid', within, fun a b fits mirrors =>
      (means a fits).trans (congrArg odd (mirrors.map translated))⟩

/-- Appends the images of the next so many nodes. -/
def nodes (P : Problem) (g : Graph n) (images : Array Lit) : Nat → Except String (Graph n × Array Lit)
  | 0 => pure (g, images)
  | more + 1 => do
    let some node := P.nodes[images.size - P.n - 1]? | throw "there is no such node"
    let (g, image) ← g.node images node
    g.nodes P (images.push image) more

theorem nodes_sound {P : Problem} {count : Nat} (wellFormed : P.Valid) (valid : g.Valid rank)
    (size : P.n < images.size) (h : g.nodes P images count = .ok (g', images')) :
    g'.Valid rank ∧ g.Within g' ∧ ∀ a b, g'.Fits a →
      Mirrors (images[·]?) a (P.vertex · b) → Mirrors (images'[·]?) a (P.vertex · b) := by
  induction count generalizing g images with
  | zero =>
    cases h
    exact ⟨valid, .refl, fun _ _ _ => id⟩
  | succ more ih =>
    rw [nodes] at h
    split at h
    next node found =>
      obtain ⟨⟨g₁, image⟩, made, h⟩ := bind_ok.mp h
      have ⟨valid₁, within₁, means⟩ := node_sound P valid made
      have ⟨valid', within, keeps⟩ := ih valid₁ (by grind) h
      refine ⟨valid', within₁.trans within, fun a b fits mirrors => keeps a b fits ?_⟩
      have := means a b (within.fits fits) mirrors
      have := wellFormed.vertex_eq size found b
      grind [Mirrors]
    next => cases h

/-- `images` are those of the variables, and `withNodes` has the nodes' as well. -/
def conjunct (images withNodes : Array Lit) (g : Graph n) : Slot → Except String (Graph n × Lit)
  | .unbuilt root _ => return (g, ← imageOf (withNodes[·]?) root)
  | slot =>
    match slot.clauses? with
    | some clauses => g.allOf images clauses
    | none => throw "a factor is neither clauses nor an unbuilt root"

theorem conjunct_sound {withNodes : Array Lit} {slot : Slot} {l : Lit} (P : Problem)
    (valid : g.Valid rank) (h : g.conjunct images withNodes slot = .ok (g', l)) :
    Writes rank (fun a b => Mirrors (images[·]?) a b ∧ Mirrors (withNodes[·]?) a (P.vertex · b)) g g' l
      (slot.holds P) := by
  unfold conjunct at h
  split at h
  · simp only [bind_ok, pure_ok, Prod.mk.injEq] at h
    obtain ⟨l, translated, rfl, rfl⟩ := h
    exact ⟨valid, .refl, fun a b _ mirrors => by rw [mirrors.2.lit translated]; rfl⟩
  split at h
  next clausal =>
    have ⟨valid', within, means⟩ := allOf_sound valid h
    exact ⟨valid', within, fun a b fits mirrors =>
      (means a b fits mirrors.1).trans ((Slot.of_clauses? clausal).2.2 P b).symm⟩
  next => cases h

/-- The images of the variables: TOP or its negation for a fixed one, and otherwise itself. -/
def firstImages (n : Nat) (fixed : Nat → Option Bool) : Array Lit :=
  (Array.range (n + 1)).map fun x =>
    match fixed x with
    | some value => .of (n + 1) value
    | none => .of x true

theorem mirrors_firstImages {a b : Assignment} (fixed : Nat → Option Bool) (isTrue : a (n + 1) = true)
    (same : ∀ x, x ≤ n → a x = b x) : Mirrors ((firstImages n fixed)[·]?) a (b.under fixed) := by
  intro x m found
  obtain ⟨low, rfl⟩ := Array.getElem?_eq_some_iff.mp found
  have low : x ≤ n := by simpa [firstImages, Nat.lt_succ_iff] using low
  cases value : fixed x <;> simp [firstImages, value, isTrue, same x low]

/-- A new graph, and in it the product of the slots, with the definitions and fixed values put in. -/
def ofFormula (P : Problem) (rank : Nat → Nat) (fixed : Nat → Option Bool) (ds : List Definition)
    (slots : List Slot) : Except String (Graph P.n × Lit) := do
  let (g, images) ← (start P.n rank).define (firstImages P.n fixed) ds
  let (g, withNodes) ← g.nodes P images P.nodes.size
  andEach (conjunct images withNodes) g slots

theorem ofFormula_sound {P : Problem} {fixed : Nat → Option Bool} {ds : List Definition}
    {slots : List Slot} {g : Graph P.n} {product : Lit} (wellFormed : P.Valid)
    (h : ofFormula P rank fixed ds slots = .ok (g, product)) :
    g.Valid rank ∧ ∀ a b : Assignment, g.Fits a → (∀ x, x ≤ P.n → a x = b x) →
      (a.lit product = true ↔ ∀ slot ∈ slots, slot.holds P (Definition.expand ds (b.under fixed))) := by
  succeeds ofFormula at h
  obtain ⟨g₁, images, defined, g₂, withNodes, built, h⟩ := h
  have ⟨valid₁, _, size, ofDefinitions⟩ := define_sound (rank := rank) start_valid defined
  replace size : images.size = P.n + 1 := by simpa [firstImages] using size
  have ⟨valid₂, within₂, ofNodes⟩ := nodes_sound wellFormed valid₁ (by omega) built
  have ⟨valid, within, means⟩ :=
    andEach_sound (make := conjunct images withNodes) (fun _ _ _ _ => conjunct_sound P) valid₂ h
  refine ⟨valid, fun a b fits same => ?_⟩
  have first := mirrors_firstImages fixed (fits _ _ _ valid.top) same
  have mirrors := ofDefinitions a _ (within₂.fits (within.fits fits)) first
  refine means a _ fits ⟨mirrors, ofNodes a _ (within.fits fits) fun v m found => ?_⟩
  have low := (Array.getElem?_eq_some_iff.mp found).1
  exact (mirrors v m found).trans (P.vertex_of_le (by omega) _).symm

end Sumcert.Graph
