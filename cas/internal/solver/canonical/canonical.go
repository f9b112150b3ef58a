// Package canonical has the normal forms of matrices over any field K: Hermite's, Smith's and the
// triangular Smith form over K[x], Frobenius's and Jordan's under similarity, and the solution of
// linear systems.
//
// Euclid's algorithm on the entries would make the coefficients swell, so everything is turned
// into linear algebra over K, which package matrix does by modular or fraction-free methods.
//
//  1. Row operations lower the degrees until the leading coefficients of the rows are independent.
//  2. The quotient of K[x]^r by those rows is then a vector space with an evident basis, on which
//     x acts as a constant matrix.
//  3. The linear relations among the Krylov sequences of the unit vectors in that space are the
//     rows of the Hermite form.
//  4. For almost any other generators they are the rows of a triangular Smith form (Corless,
//     Giesbrecht, Rafiee Sevyeri and Saunders, On parametric linear system solving, section 4).
//
// Frobenius's form is steps 3 and 4 for a given constant matrix. Invariants alone need less: the
// characteristic polynomial, and some ranks for its multiple factors.
package canonical
