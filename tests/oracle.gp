\\ What test_oracle.py needs to judge Laurent's printed answers in PARI/GP.

default(realprecision, 400);
default(seriesprecision, 60);
[x, y, z, w, a, t];
pi = Pi;

\\ Equal if both are exact, and else equal to 250 digits.
agree(u, v) = if(precision(u - v) == oo, u == v, abs(u - v) < 1e-250 * (1 + abs(v)));

proportional(f, g) = my(q = simplify(f / g)); q != 0 && (type(q) == "t_INT" || type(q) == "t_FRAC");

\\ Whether d is the gcd of f and g along a random line in the direction of each variable. GP's own gcd
\\ in several variables can take minutes.
is_gcd(d, f, g) = {
  my(all = variables([f, g]));
  for(i = 1, #all,
    my(others = all[^i], images = simplify(substvec([d, f, g], others, [random(2^64) | v <- others])));
    if(!proportional(images[1], gcd(images[2], images[3])), return(0)));
  1;
}

\\ A polynomial with no content is irreducible if an image of the same degree is. That is far quicker
\\ than to factor it in several variables.
is_irreducible(p) = {
  my(others = variables(p)[^1]);
  if(#variables(simplify(content(p))), return(0));
  for(try = 1, 20,
    my(image = simplify(substvec(p, others, [random(1000) | v <- others])));
    if(poldegree(image) == poldegree(p) && polisirreducible(image), return(1)));
  0;
}

\\ Whether pairs [factor, multiplicity] are the factorisation of f.
is_factorisation(pairs, f) = {
  proportional(vecprod([p[1]^p[2] | p <- pairs]), f)
    && vecprod([is_irreducible(p[1]) && #[q | q <- pairs, proportional(p[1], q[1])] == 1 | p <- pairs]);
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
