/-! The product of many integers, two at a time, so that a large one is not quadratic. -/

namespace Sumcert

def product (factors : List Int) : Int := factors.foldr (· * ·) 1

@[simp, grind =] theorem product_nil : product [] = 1 := rfl

@[simp, grind =] theorem product_cons (a : Int) (rest : List Int) :
    product (a :: rest) = a * product rest := rfl

@[simp] theorem product_append (first second : List Int) :
    product (first ++ second) = product first * product second := by
  induction first <;> simp [Int.mul_assoc, *]

@[simp] theorem product_reverse (factors : List Int) : product factors.reverse = product factors := by
  induction factors <;> simp [Int.mul_comm, *]

theorem product_ones {factors : List Int} (h : ∀ a ∈ factors, a = 1) : product factors = 1 := by
  induction factors <;> simp_all

def multiplyPairs : List Int → List Int
  | [] => []
  | [a] => [a]
  | a :: b :: rest => a * b :: multiplyPairs rest

theorem length_multiplyPairs (factors : List Int) :
    (multiplyPairs factors).length = (factors.length + 1) / 2 := by
  fun_induction multiplyPairs factors <;> grind

theorem product_multiplyPairs (factors : List Int) : product (multiplyPairs factors) = product factors := by
  fun_induction multiplyPairs factors <;> simp [Int.mul_assoc, *]

def balancedProduct : List Int → Int
  | [] => 1
  | [a] => a
  | a :: b :: rest => balancedProduct (multiplyPairs (a :: b :: rest))
termination_by factors => factors.length
decreasing_by grind [length_multiplyPairs]

@[simp] theorem balancedProduct_eq (factors : List Int) : balancedProduct factors = product factors := by
  fun_induction balancedProduct factors <;> simp [product_multiplyPairs, *]

end Sumcert
