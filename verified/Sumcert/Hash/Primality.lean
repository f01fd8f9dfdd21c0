/-!
# The Baillie-PSW test

A strong test to the base 2, and an extra strong Lucas test with Baillie's parameters. These are the
tests of Go's `ProbablyPrime(0)`, so both checkers draw the same prime. That only primes pass is the
theorem's one hypothesis.
-/

namespace Sumcert.Primality

/-- `base ^ exponent` modulo n. -/
def power (n base exponent : Nat) : Nat :=
  if exponent = 0 then 1 % n
  else
    let half := power n base (exponent / 2)
    if exponent % 2 = 0 then half * half % n else half * half * base % n

/-- The odd d and the r with m = d · 2^r. -/
def oddPart (m : Nat) (r : Nat := 0) : Nat × Nat :=
  if m = 0 ∨ m % 2 = 1 then (m, r) else oddPart (m / 2) (r + 1)

/-- Whether `target` is among the first few of x, `next x`, `next (next x)` and so on. -/
def reaches (next : Nat → Nat) (target : Nat) : (few : Nat) → (x : Nat) → Bool
  | 0, _ => false
  | few + 1, x => x == target || reaches next target few (next x)

def passesStrong (n : Nat) : Bool :=
  let (d, r) := oddPart (n - 1)
  let x := power n 2 d
  x == 1 || reaches (fun x => x * x % n) (n - 1) r x

/-- The Jacobi symbol of a over an odd n. -/
def jacobi (a n : Nat) : Int :=
  if a = 0 then (if n = 1 then 1 else 0)
  else if a % 2 = 0 then (if n % 8 = 3 ∨ n % 8 = 5 then -1 else 1) * jacobi (a / 2) n
  else (if a % 4 = 3 ∧ n % 4 = 3 then -1 else 1) * jacobi (n % a) a
termination_by a
decreasing_by
  · omega
  · exact Nat.mod_lt n (by omega)

/-- V(k) and V(k + 1) modulo n, where V(0) = 2, V(1) = P and V(k + 2) = P · V(k + 1) - V(k). -/
def lucas (n P k : Nat) : Nat × Nat :=
  if k = 0 then (2, P)
  else
    let (v, w) := lucas n P (k / 2)
    let between := (v * w + n - P) % n
    if k % 2 = 0 then ((v * v + n - 2) % n, between) else (between, (w * w + n - 2) % n)

def passesLucasWith (n P : Nat) : Bool :=
  let (d, r) := oddPart (n + 1)
  let (v, w) := lucas n P d
  -- U(d) is 0 just if P · V(d) = 2 · V(d + 1).
  ((v == 2 || v == n - 2) && P * v % n == 2 * w % n)
    || reaches (fun v => (v * v + n - 2) % n) 0 (r - 1) v

/-- The test with the first P for which P² - 4 has the symbol -1. A square has no such P. -/
def passesLucas (n : Nat) : (tries : Nat := 10000) → (P : Nat := 3) → Bool
  | 0, _ => false
  | tries + 1, P =>
    match jacobi (P * P - 4) n with
    | -1 => passesLucasWith n P
    | 0 => n == P + 2
    | _ => passesLucas n tries (P + 1)

def smallPrimes : List Nat := [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53]

end Primality

open Primality in
def isProbablyPrime (n : Nat) : Bool :=
  smallPrimes.contains n
    || (1 < n && smallPrimes.all (n % · != 0) && passesStrong n && passesLucas n)

end Sumcert
