package table

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// escapeTeX writes s in ASCII that pdflatex sets with its default fonts and no
// package. A character that those fonts lack is shown by its code point.
func escapeTeX(s string) string {
	const widestWord = 64 // points
	var b strings.Builder
	for w, word := range strings.Split(s, " ") {
		if w > 0 {
			b.WriteByte(' ')
		}
		pieces := texPieces(word)
		// A long word may break anywhere, so that it cannot run off the page.
		separator := ""
		if texWidth(word) > widestWord {
			separator = `\allowbreak{}`
		}
		b.WriteString(strings.Join(pieces, separator))
	}
	return b.String()
}

// texPieces returns the LaTeX for each character of a word.
func texPieces(word string) []string {
	var pieces []string
	previous := ' '
	for _, r := range norm.NFC.String(word) {
		piece, ok := texRune(r)
		if !ok {
			piece = fmt.Sprintf("{[}U+%04X]", r)
		}
		if r == previous && (r == '-' || r == '\'') {
			piece = "{}" + piece // no ligature
		}
		pieces, previous = append(pieces, piece), r
	}
	return pieces
}

// texWidth estimates the width of a text at \scriptsize, in points.
func texWidth(s string) float64 {
	tenths := 0
	for _, r := range s {
		switch _, known := texRune(r); {
		case !known:
			tenths += 400
		case strings.ContainsRune("fijlrstI .,:;-()[]", r):
			tenths += 29
		case strings.ContainsRune("MWm%", r):
			tenths += 78
		case r != 'w' && (unicode.IsLower(r) || unicode.IsDigit(r)):
			tenths += 42
		default:
			tenths += 60
		}
	}
	return float64(tenths) / 10
}

func texRune(r rune) (string, bool) {
	if symbol := texSymbol(r); symbol != "" {
		return symbol, true
	}
	if r < unicode.MaxASCII {
		return string(r), true
	}
	parts := []rune(norm.NFD.String(string(r)))
	if len(parts) < 2 || parts[0] > unicode.MaxASCII || !unicode.IsLetter(parts[0]) {
		return "", false
	}
	const marks, commands = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327", "`'^~=u.\"rHvdc"
	piece := string(parts[0])
	for _, mark := range parts[1:] {
		at := strings.IndexRune(marks, mark)
		if at < 0 {
			return "", false
		}
		piece = fmt.Sprintf(`\%c{%s}`, commands[at/2], piece) // each mark is two bytes
	}
	return piece, true
}

func texSymbol(r rune) string {
	switch r {
	case '%', '&', '#', '_':
		return `\` + string(r)
	case '[', '*', '`': // the first two would join the \\ before them
		return "{" + string(r) + "}"
	case '$':
		return `{\char36}`
	case '"':
		return `\texttt{\char34}`
	case '~', '^':
		return `\` + string(r) + "{}"
	case '<', '>', '|':
		return `\(` + string(r) + `\)`
	case '{', '}':
		return `\(\` + string(r) + `\)`
	}
	if r < unicode.MaxASCII && r != '\\' {
		return ""
	}
	if command := lookup(textCommands, r); command != "" {
		return "{" + command + "}"
	}
	if command := lookup(mathCommands, r); command != "" {
		return `\(` + command + `\)`
	}
	return ""
}

// Each word of these lists is a character followed by its LaTeX.
const (
	textCommands = `ß\ss æ\ae Æ\AE œ\oe Œ\OE ø\o Ø\O ł\l Ł\L ı\i –-- —--- ’' ”'' …\dots`
	mathCommands = `\\backslash α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa ` +
		`λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega ` +
		`Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Φ\Phi Ψ\Psi Ω\Omega ℓ\ell ` +
		`×\times ±\pm −- ·\cdot ≤\le ≥\ge ≠\ne ≈\approx ∞\infty →\to √\surd †\dagger °^\circ ` +
		`¹^1 ²^2 ³^3 ₀_0 ₁_1 ₂_2 ₃_3`
)

func lookup(commands string, r rune) string {
	for word := range strings.FieldsSeq(commands) {
		if command, ok := strings.CutPrefix(word, string(r)); ok {
			return command
		}
	}
	return ""
}
