"""What SymPy calls Laurent's functions."""

FUNCTIONS = {
    **{name: name for name in ["exp", "log", "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth"]},
    **{name: name for name in ["asin", "acos", "atan", "asinh", "acosh", "atanh", "re", "im", "arg", "sign", "floor"]},
    **{name: name for name in ["factorial", "binomial", "gamma", "digamma", "polygamma", "zeta", "stieltjes"]},
    **{name: name for name in ["erf", "erfc", "polylog"]},
    **{f"bessel_{kind}": f"bessel{kind}" for kind in "jyik"},
    **{f"airy_{kind}": f"airy{kind}" for kind in ["ai", "bi"]},
    **{f"airy_{kind}_prime": f"airy{kind}prime" for kind in ["ai", "bi"]},
    "abs": "Abs",
    "ceil": "ceiling",
    "conj": "conjugate",
    "expint_ei": "Ei",
}
