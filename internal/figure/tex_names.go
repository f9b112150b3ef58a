package figure

import (
	"strings"
	"sync"
)

// texSigns has the commands that stand for one character, by name.
var texSigns = sync.OnceValue(func() map[string]rune {
	words := strings.Fields(`
		alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι kappa κ
		varkappa ϰ lambda λ mu μ nu ν xi ξ pi π varpi ϖ rho ρ varrho ϱ sigma σ varsigma ς tau τ upsilon υ phi ϕ
		varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω
		hbar ħ hslash ħ ell ℓ imath ı AA Å aleph ℵ wp ℘ Re ℜ Im ℑ partial ∂ nabla ∇ infty ∞ emptyset ∅ forall ∀
		exists ∃ angle ∠ degree ° prime ′ dagger † dag † ddagger ‡ top ⊤ triangle △ square □ backslash \
		pm ± mp ∓ times × div ÷ cdot ⋅ ast ∗ star ⋆ circ ∘ bullet • oplus ⊕ otimes ⊗ odot ⊙ wedge ∧ vee ∨ cap ∩ cup ∪
		leq ≤ le ≤ geq ≥ ge ≥ neq ≠ ne ≠ ll ≪ gg ≫ lesssim ≲ gtrsim ≳ approx ≈ sim ∼ simeq ≃ cong ≅ equiv ≡ propto ∝
		in ∈ notin ∉ subset ⊂ supset ⊃ perp ⊥ parallel ∥ mid ∣ lt < gt > to → rightarrow → leftarrow ← mapsto ↦
		leftrightarrow ↔ Rightarrow ⇒ Leftarrow ⇐ Leftrightarrow ⇔ uparrow ↑ downarrow ↓ Uparrow ⇑ Downarrow ⇓
		langle ⟨ rangle ⟩ lfloor ⌊ rfloor ⌋ lceil ⌈ rceil ⌉ vert | lvert | rvert | Vert ‖ lVert ‖ rVert ‖ | ‖
		sum ∑ prod ∏ int ∫ oint ∮ ldots … dots … cdots ⋯ { { } } _ _ # # $ $ % % & &`)
	signs := map[string]rune{}
	for i := 0; i < len(words); i += 2 {
		signs[words[i]] = []rune(words[i+1])[0]
	}
	return signs
})

// texFunctions are the commands that stand for their own names, set upright.
const texFunctions = `sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan exp log ln lg
	arg det dim ker deg gcd lim max min sup inf tr Tr`

func classOf(r rune) class {
	for _, c := range []struct {
		class class
		signs string
	}{
		{operation, "+−±∓×÷⋅·∗⋆∘•⊕⊗⊙∧∨∩∪"},
		{relation, "=<>:≤≥≠≪≫≲≳≈∼≃≅≡∝∈∉⊂⊃⊥∥∣→←↦↔⇒⇐⇔"},
		{opening, "([{⟨⌊⌈"},
		{closing, ")]}⟩⌋⌉!"},
		{punctuation, ",;"},
		{function, "∑∏∫∮"},
	} {
		if strings.ContainsRune(c.signs, r) {
			return c.class
		}
	}
	return ordinary
}

// texSpace gives the width of a space, in ems.
func texSpace(name string) (float64, bool) {
	mu, ok := map[string]float64{`\,`: 3, `\:`: 4, `\;`: 5, `\!`: -3, `\ `: 4.5, `\quad`: 18, `\qquad`: 36}[name]
	return mu / 18, ok
}

// texAccent gives the combining mark of an accent.
func texAccent(name string) (rune, bool) {
	mark, ok := map[string]rune{
		`\hat`: '\u0302', `\widehat`: '\u0302', `\tilde`: '\u0303', `\widetilde`: '\u0303', `\dot`: '\u0307',
		`\ddot`: '\u0308', `\check`: '\u030c', `\mathring`: '\u030a', `\vec`: '\u20d7',
	}[name]
	return mark, ok
}

// texFont gives the style of the argument of a command that chooses a font.
func texFont(name string, s style) (style, bool) {
	v, ok := map[string]variant{
		`\mathrm`: upright, `\mathsf`: upright, `\mathit`: italic, `\mathbf`: bold, `\boldsymbol`: bold | italic,
		`\bm`: bold | italic, `\mathcal`: calligraphic, `\mathbb`: blackboard,
		`\text`: upright, `\textrm`: upright, `\textit`: italic, `\textbf`: bold,
	}[name]
	s.variant, s.text = v, strings.HasPrefix(name, `\text`)
	return s, ok
}

// fontSwitch gives the variant of a command that holds to the end of its group.
func fontSwitch(name string) (variant, bool) {
	v, ok := map[string]variant{`\rm`: upright, `\it`: italic, `\bf`: bold, `\cal`: calligraphic}[name]
	return v, ok
}

// letter maps a capital to the alphabets that Unicode has as characters of their own.
func (v variant) letter(r rune) rune {
	// These had been given their places before the alphabets were.
	early := func(capitals, letters string, a rune) rune {
		if i := strings.IndexRune(capitals, r); i >= 0 {
			return []rune(letters)[i]
		}
		return a + r - 'A'
	}
	switch {
	case r < 'A' || r > 'Z':
	case v == calligraphic:
		return early("BEFHILMR", "ℬℰℱℋℐℒℳℛ", '𝒜')
	case v == blackboard:
		return early("CHNPQRZ", "ℂℍℕℙℚℝℤ", '𝔸')
	}
	return r
}
