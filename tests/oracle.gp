\\ What test_oracle.py needs to judge Laurent's printed answers in PARI/GP.

default(realprecision, 400);
default(seriesprecision, 60);
[x, y, z, w, a, t];
pi = Pi;

\\ Equal if both are exact, and else equal to 250 digits.
agree(u, v) = if(precision(u - v) == oo, u == v, abs(u - v) < 1e-250 * (1 + abs(v)));

proportional(f, g) = my(q = simplify(f / g)); q != 0 && (type(q) == "t_INT" || type(q) == "t_FRAC");

\\ Whether pairs [factor, multiplicity] are the factorisation of f.
is_factorisation(pairs, f) = {
  my(known = select(p -> #variables(p[1]), Col(factor(f))));
  #known == #pairs && vecprod([#select(p -> p[2] == k[2] && proportional(p[1], k[1]), pairs) | k <- known]) == 1;
}

is_minimal_polynomial(p, value) = {
  polisirreducible(p) && abs(subst(p, 'x, value)) < 1e-250 * normlp(p) * (1 + abs(value))^poldegree(p);
}

\\ The i-th root of p, by real and then imaginary part.
root(p, v, i) = vecsort(polroots(p), r -> [round(real(r) * 10^200), imag(r)])[i];

\\ Whether the coefficients of a series in t from t^lowest on are those listed.
has_coefficients(s, lowest, listed) = {
  s += O('t^60);
  vecprod([agree(listed[i], polcoef(s, lowest + i - 1, 't)) | i <- [1..#listed]]);
}
