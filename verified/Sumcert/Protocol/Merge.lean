import Sumcert.Protocol.Reduce

/-! Making one claim out of all the claims on a gate. -/

namespace Sumcert

open Verifier

variable {m : Modulus} {limit : Nat}

/-- A claim on a gate that is understood: a point, and the value there. -/
abbrev Sample (m : Modulus) := Point m × Elem m

/-- Reads a slope for each sample. -/
def readSlopes (samples : List (Sample m)) (done : List (Sample m × Elem m) := []) :
    Verifier (List (Sample m × Elem m)) :=
  match samples with
  | [] => pure done.reverse
  | sample :: rest => do readSlopes rest ((sample, ← readElem) :: done)

/-- Moves a sample along its slope to the place r of x. -/
def slide (x : Nat) (r : Elem m) : Sample m × Elem m → Sample m
  | ((s, k), slope) => (s.set x r, k + slope * (r - s.get x))

def mergeRounds (samples : List (Sample m)) : List Nat → Verifier (List (Sample m))
  | [] => pure samples
  | x :: rest => do
    let sloped ← readSlopes samples
    let r ← challenge
    mergeRounds (sloped.map (slide x r)) rest

def merge (gate : Gate) : List (Sample m) → Verifier (Sample m)
  | [] => fail "false claim: there is nothing to merge"
  | [only] => pure only
  | samples@((first, _) :: _) => do
    let differing := gate.vars.toList.filter fun x => samples.any (·.1.get x ≠ first.get x)
    match ← mergeRounds samples (gate.label.bottomUp differing) with
    | [] => fail "false claim: there is nothing to merge"
    | merged :: others =>
      ensure (others.all (·.2 = merged.2)) "false claim: the claims on a gate disagree"
      return merged

/-- All the samples are values of `F`. -/
def Sampled (F : Point m → Elem m) (samples : List (Sample m)) : Prop :=
  ∀ sample ∈ samples, sample.2 = F sample.1

def AgreeAt (x : Nat) (samples : List (Sample m)) : Prop :=
  ∃ r, ∀ sample ∈ samples, sample.1.get x = r

variable {samples : List (Sample m)} {F : Point m → Elem m}

theorem safe_readSlopes {done : List (Sample m × Elem m)} :
    (readSlopes samples done).Safe limit fun sloped =>
      sloped.map (·.1) = done.reverse.map (·.1) ++ samples := by
  induction samples generalizing done with
  | nil => simp [readSlopes]
  | cons sample rest ih => exact .skip fun _ => ih.mono (by simp)

/-- A false sample stays false as it slides, and it is enough to follow one. -/
theorem mostly_slide (prime : IsPrime m.p) {x : Nat} (affine : Affine x F)
    (sloped : List (Sample m × Elem m)) :
    Mostly fun r => Sampled F (sloped.map (slide x r)) → Sampled F (sloped.map (·.1)) := by
  by_cases all : Sampled F (sloped.map (·.1))
  · exact .of_all fun _ _ => all
  · simp only [Sampled, List.forall_mem_map, Classical.not_forall] at all
    obtain ⟨⟨⟨s, k⟩, slope⟩, mem, wrong⟩ := all
    have message : IsQuadratic fun r => k + slope * (r - s.get x) :=
      ⟨k - slope * s.get x, slope, 0, by grind⟩
    refine (message.agree prime (affine.quadratic s)).mono fun r same slid => (wrong ?_).elim
    have := same (slid _ (List.mem_map_of_mem mem)) (s.get x)
    rw [Point.set_get] at this
    clear same slid
    grind

theorem safe_mergeRounds (suits : m.Suits limit) (affine : ∀ x, Affine x F) {xs : List Nat} :
    (mergeRounds samples xs).Safe limit fun merged =>
      (Sampled F merged → Sampled F samples) ∧ ∀ x, x ∈ xs ∨ AgreeAt x samples → AgreeAt x merged := by
  induction xs generalizing samples with
  | nil => simp [mergeRounds]
  | cons x rest ih =>
    refine safe_readSlopes.bind fun sloped (same : _ = samples) => ?_
    subst same
    refine (mostly_slide suits.prime (affine x) sloped).safe suits fun r back => ?_
    refine ih.mono fun merged ⟨later, agree⟩ => ⟨back ∘ later, fun y settled => agree y ?_⟩
    by_cases same : y = x
    · exact .inr ⟨r, List.forall_mem_map.mpr (by simp [slide, same])⟩
    · simpa only [AgreeAt, List.forall_mem_map, slide, Point.get_set, List.mem_cons, same, false_or,
        if_false] using settled

theorem safe_merge (suits : m.Suits limit) {gate : Gate} (valid : gate.Valid) :
    (merge gate samples).Safe limit fun (s, k) =>
      k = gate.extension s → Sampled gate.extension samples := by
  fun_cases merge gate samples with
  | case1 => exact safe_fail
  | case2 => simp [Sampled]
  | case3 first _ _ _ differing =>
    refine (safe_mergeRounds suits valid.extends.affine).bind fun merged ⟨back, agree⟩ => ?_
    match merged with
    | [] => exact safe_fail
    | merged :: others =>
      simp only [safe_bind, safe_ensure, safe_pure, List.all_eq_true, decide_eq_true_eq]
      refine fun equal right => back (List.forall_mem_cons.mpr ⟨right, fun other mem => ?_⟩)
      rw [equal other mem, right]
      refine valid.extension_congr fun x hx => ?_
      have ⟨r, same⟩ := agree x <| Classical.or_iff_not_imp_left.mpr fun absent =>
        ⟨first.get x, by simpa [differing, hx] using absent⟩
      rw [same merged List.mem_cons_self, same other (List.mem_cons_of_mem _ mem)]

end Sumcert
