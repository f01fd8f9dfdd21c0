import Sumcert.Check
import Sumcert.Protocol.Luck

/-! The checker is sound. The theorem is the last in this file, and Meaning.lean explains its terms. -/

namespace Sumcert

open Checking

/-- How many answers to one query may be lucky. -/
def Problem.luckLimit (P : Problem) : Nat := 2 ^ (256 - securityBits P)

/-- A history starts with the digest's query. That tells which problem the transcript is about. -/
noncomputable def Problem.lucky (P : Problem) : List (ByteArray × Hash) → ByteArray → List Hash
  | [], _ => []
  | (first, digest) :: later, query =>
    (verifySingle (P.named first) P.scale digest).lucky P.luckLimit
      (·.Holds (P.named first) P.scale.weights) later query

theorem Problem.few_lucky (P : Problem) (history : List (ByteArray × Hash)) (query : ByteArray) :
    (P.lucky history query).length * 2 ^ securityBits P ≤ 2 ^ 256 := by
  have few : (P.lucky history query).length ≤ P.luckLimit := by
    cases history with
    | nil => exact Nat.zero_le _
    | cons => exact Verifier.length_lucky ..
  refine Nat.le_trans (Nat.mul_le_mul_right _ few) ?_
  rw [luckLimit, ← Nat.pow_add]
  exact Nat.pow_le_pow_right (by decide) (by unfold securityBits boundBits; omega)

theorem Problem.scale_named (P : Problem) (query : ByteArray) : (P.named query).scale = P.scale := by
  unfold named
  split <;> simp [scale]

/-- What `checkParts` establishes of each part, when the whole claims the total T. -/
def Part.Accepted (part : Part) (P : Problem) (T : Int) : Prop :=
  part.Holds P P.scale.weights ∧ (P.question = .decide → part.finding.total = T)

variable {P : Problem} {hash : ByteArray → Hash} {content : ByteArray}
  (onlyPrimes : OnlyPrimesPass isProbablyPrime) (enough : Enough P.luckLimit P.scale.bits)

section

include onlyPrimes enough

theorem checkSingle_yields {Q : Problem} {query : ByteArray} (named : P.named query = Q) :
    (checkSingle Q P.scale query content).Yields ⟨hash, P.lucky⟩ (·.Holds Q P.scale.weights) := by
  subst named
  have safe := safe_verifySingle (P := P.named query) (limit := P.luckLimit) onlyPrimes
  rw [P.scale_named] at safe
  intro finding accepts
  unfold checkSingle withHash at accepts
  rw [Asking.run] at accepts
  refine ((safe enough (hash query)).run (problem := query) accepts).imp_right ?_
  intro ⟨earlier, last, asked, leads, lucky⟩
  unfold checkSingle withHash
  rw [Asking.queries]
  exact ⟨query :: earlier, last, asked.cons_cons _, leads, by simpa only [List.map_cons, Problem.lucky]⟩

theorem checkParts_yields {T : Int} {whole : Hash} {position : Nat} {done : List Part}
    {cubes : List (List Lit)} (hold : ∀ part ∈ done, part.Accepted P T) :
    (checkParts P P.scale T whole content position done cubes).Yields ⟨hash, P.lucky⟩ fun (parts, _) =>
      parts.map Part.cube = done.reverse.map Part.cube ++ cubes ∧ ∀ part ∈ parts, part.Accepted P T := by
  induction cubes generalizing position done with
  | nil => exact .pure (by simpa using hold)
  | cons cube later ih =>
    refine .skip fun (part, position) => .lift_bind fun _ named => ?_
    refine (checkSingle_yields onlyPrimes enough (by rw [Problem.named, require_ok.mp named])).bind
      fun finding holds => .lift_bind fun _ same => ?_
    simpa using ih (position := position) (done := ⟨cube, finding⟩ :: done)
      (List.forall_mem_cons.mpr ⟨⟨holds, require_ok.mp same⟩, hold⟩)

theorem checkSplit_yields (valid : P.Valid) {header : Header} {start : Nat} {digest : Hash} :
    (checkSplit P P.scale header content start digest).Yields ⟨hash, P.lucky⟩
      (·.Holds P P.scale.weights) := by
  refine .lift_bind fun T claimed => .lift_bind fun cubes read => ?_
  have split : P.IsSplit cubes := by
    simp only [asIllegal_ok, readCubes, bind_ok] at read
    have ⟨_, _, _, _, read⟩ := read
    exact Problem.readSplit_ok read
  refine (checkParts_yields onlyPrimes enough (by simp)).bind fun (parts, _) ⟨needed, accepted⟩ => ?_
  have hold (part) (mem : part ∈ parts) := (accepted part mem).1
  refine .lift_bind fun finding joined => .skip fun _ => .pure ?_
  cases question : P.question with
  | count =>
    obtain rfl : parts.map Part.cube = cubes := by
      simpa [Problem.needed, Problem.ClaimsWin, question] using needed
    exact addCounts_sound (T := T) split question hold (by simpa [question] using joined)
  | decide =>
    obtain rfl : joinVerdicts P P.scale.weights T parts = finding := by simpa [question] using joined
    exact joinVerdicts_sound valid split question ((Header.total_ok claimed).2 question) needed hold
      fun part mem => (accepted part mem).2 question

theorem find_yields (valid : P.Valid) :
    (find P P.scale content).Yields ⟨hash, P.lucky⟩ (·.Holds P P.scale.weights) := by
  refine .skip fun (header, start) => .lift_bind fun _ named => ?_
  split
  · exact .withHash (checkSplit_yields onlyPrimes enough valid)
  · exact checkSingle_yields onlyPrimes enough (by rw [Problem.named, require_ok.mp named])

end

theorem check_sound : OnlyPrimesPass isProbablyPrime → Sound check securityBits := by
  refine fun onlyPrimes P => ⟨P.lucky, P.few_lucky, fun hash content => ?_⟩
  change Yields ⟨hash, P.lucky⟩ (check P content) (·.Holds P)
  refine .lift_bind fun _ tested => .lift_bind fun _ positive => ?_
  have valid := require_ok.mp tested
  exact (find_yields onlyPrimes (enough_boundBits (require_ok.mp positive)) valid).bind
    fun _ holds => .pure (holds.statement valid)

/-- info: 'Sumcert.check_sound' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in
#print axioms check_sound

end Sumcert
