package render

import "testing"

func TestNamesThatAreRunTogether(t *testing.T) {
	for name, want := range map[string]string{
		"DeltaE": `\Delta E`, "deltak": `\delta k`, "hbaromega": `\hbar \omega`, "DeltaEg": `\Delta E_{g}`,
		"hbaromegac": `\hbar \omega_{c}`, "alphabeta": `\alpha \beta`, "dx": "d x", "domega": `d \omega`,
		"kx": "k_{x}", "Eg": "E_{g}", "kx1": "k_{x,1}", "muB": `\mu_{B}`, "omegac'": `\omega_{c}'`, "Vpi": `V_{\pi}`,
		"Deltaso": `\Delta_{\mathrm{so}}`, "mu": `\mu`, "delta": `\delta`,
		"gap": `\mathit{gap}`, "pipe": `\mathit{pipe}`, "meta": `\mathit{meta}`, "detuning": `\mathit{detuning}`,
		"depth": `\mathit{depth}`, "E1g": `\mathit{E1g}`,
	} {
		if got := LaTeX(Symbol(name)); got != want {
			t.Errorf("%s is typeset as %s, want %s", name, got, want)
		}
	}
}

func TestNamesAreNotAmbiguous(t *testing.T) {
	for want, n := range map[string]Node{
		`\left(\Delta E\right)^{2}`: pow(Symbol("DeltaE"), "2"),
		`\mathit{kx} + k_{x}`:       Sum(Symbol("kx"), Symbol("k_x")),
		`\delta k\, x`:              Product(Symbol("deltak"), x),
	} {
		if got := LaTeX(n); got != want {
			t.Errorf("%s is typeset as %s, want %s", Plain(n), got, want)
		}
	}
}
