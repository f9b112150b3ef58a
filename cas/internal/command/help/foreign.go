package help

import (
	"fmt"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/syntax"
)

// spellings gives our way to write the commands of SymPy, NumPy, Maple and Mathematica. The keys are
// those commands in lower case, without underscores.
var spellings = map[string]string{
	"rational fraction":              "1/2 for a fraction",
	"integer s sympify vector array": "the value alone, as in 1/2 or [1, 2]: every number is exact",
	"symbol symbols var":             "the names alone: a name without a value is a symbol",
	"simplify fullsimplify together cancel normal": "the expression alone: every scalar is kept in normal form " +
		"(for a series, truncate(s))",
	"ratsimp trigsimp radsimp nsimplify matrixform": "the expression alone: every value is kept in normal form",
	"with restart initprinting needs": "nothing: every command is built in, and reset() empties " +
		"the workspace",
	"ln":                            "log(x)",
	"arctan":                        "atan(x)",
	"arcsin":                        "asin(x)",
	"arccos":                        "acos(x)",
	"int integral":                  "integrate(f, x) or integrate(f, x, a, b)",
	"matrixexp matrixexponential":   "expm(A)",
	"exit quit":                     "exit alone at the prompt, or press Ctrl-D",
	"pow power matrixpower":         "a^n",
	"ceiling":                       "ceil(x)",
	"round":                         "floor(x + 1/2), or float(v, digits)",
	"conjugate":                     "conj(z)",
	"n evalf":                       "float(v, digits)",
	"d":                             "diff(f, x)",
	"eval replaceall substitute":    "subs(f, x=1)",
	"taylor":                        "series(f, x, order=4, at=0)",
	"coefficient seriescoefficient": "coeff(s, x, k)",
	"convert removeo":               "truncate(s)",
	"numerator":                     "numer(f)",
	"denominator":                   "denom(f)",
	"polynomialgcd":                 "gcd(p, q)",
	"exponent":                      "degree(p, x)",
	"factorlist":                    "factors(p)",
	"solve allroots nsolve fsolve":  "roots(p, x), or linsolve(A, b) for a linear system",
	"rootof crootof":                "root(p, x, i)",
	"minimalpolynomial":             "minpoly(a, x)",
	"eq":                            "lhs == rhs",
	"ndsolve ndsolvevalue odefun":   "solution(ode(y'' == x*y, y, x), [y(0) == 1, y'(0) == 0])",
	"dsolve asymptoticdsolvevalue":  "formal_solutions(ode(y'' == x*y, y, x))",
	"length nops numelems size shape dimensions": "len(list)",
	"table seq":               "[f(i) for i in 1..n]",
	"range":                   "1..n",
	"total add":               "sum(list)",
	"product mul":             "prod(list)",
	"join append":             "concat(list, [item])",
	"sorted":                  "sort(list)",
	"identitymatrix identity": "eye(n)",
	"zeromatrix":              "zeros(m, n)",
	"diagonalmatrix":          "diag(list)",
	"determinant":             "det(A)",
	"tr":                      "trace(A)",
	"t":                       "transpose(A)",
	"h adjoint conjugatetranspose hermitiantranspose": "dagger(A)",
	"inv matrixinverse":                      "inverse(A)",
	"pseudoinverse":                          "pinv(A)",
	"dot dotproduct matmul":                  "A*B",
	"matrixrank":                             "rank(A)",
	"nullspace":                              "kernel(A)",
	"rowreduce reducedrowechelonform":        "rref(A)",
	"kroneckerproduct tensorproduct":         "kron(A, B)",
	"paulimatrix msigma":                     "pauli(i)",
	"characteristicpolynomial":               "charpoly(A, x)",
	"linearsolve lusolve":                    "linsolve(A, b)",
	"eigenvalues eigenvals eig eigh eigvals": "eigen(A).values",
	"norm":                                   "sqrt(dagger(v)*v)",
	"eigenvectors eigenvects eigensystem diagonalize":    "eigen(A).vectors",
	"jordanform jordandecomposition":                     "jordan(A)",
	"smithform smithnormalform smithdecomposition":       "smith(A, x)",
	"hermiteform hermitenormalform hermitedecomposition": "hermite(A, x)",
	"hyper hypergeom hypergeometricpfq hyp0f1 hyp1f1 hyp2f1 hypergeometric0f1 hypergeometric1f1 hypergeometric2f1": "" +
		"hypergeometric([a, b], [c], x)",
	"ei expi expintegralei": "expint_ei(x)",
	"dilog":                 "polylog(2, x)",
	"erfi":                  "-I*erf(I*x)",
	"loggamma lgamma":       "log(gamma(x))",
	"stieltjesgamma":        "stieltjes(n)",
	"frobeniusform":         "frobenius(A)",
	"texform":               "latex(v)",
	"pprint display printf": "print(v)",
	"read get":              `load("file.lau")`,
}

// Spelling returns our way to write a command of another system, or nothing.
func Spelling(name string) string {
	if name == "Matrix" {
		return "rows of equal length, [[1, 2], [3, 4]], or matrix(m, n, (i, j) -> ...)"
	}
	key := strings.ToLower(strings.ReplaceAll(name, "_", ""))
	for _, ours := range command.Names() {
		if strings.ReplaceAll(strings.ToLower(ours), "_", "") == key && (len(name) > 1 || name == ours) {
			return command.Lookup(ours)[0].Signature()
		}
	}
	if len(name) == 1 && name == key {
		return "" // only capitals such as N and D are commands elsewhere
	}
	for theirs, ours := range spellings {
		if slices.Contains(strings.Fields(theirs), key) {
			return ours
		}
	}
	return ""
}

// Unknown explains that there is no command of this name, and what may have been meant.
func Unknown(name string) string {
	if ours := Spelling(name); ours != "" {
		return fmt.Sprintf("there is no command %s. Write %s", name, ours)
	}
	if suggestion := syntax.Suggest(name, command.Names()); suggestion != "" {
		return fmt.Sprintf("there is no command %s.%s", name, suggestion)
	}
	return fmt.Sprintf("there is no command or function %s. Define it as %[1]s(x) = ..., write %[1]s*(...) for a "+
		"product or %[1]s alone for the unknown in ode, or see help()", name)
}
