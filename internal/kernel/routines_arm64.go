//go:build !noasm

package kernel

// accelerated returns the NEON set, which every arm64 processor can run. NEON
// has no indexed loads, so the sparse products are the twins.
func accelerated() []routines {
	return []routines{{
		name: "neon",
		dot:  dotNEON, sum: sumNEON, axpby: axpbyNEON, combine: combineNEON,
		scores: scoresNEON, update: updateNEON,
		logistic: logisticNEON, entropy: entropyNEON,
		scatter: scatterGo, gather: gatherGo,
	}}
}

func dotNEON(x, y []float64) float64
func sumNEON(x []float64) float64
func axpbyNEON(dst, x, y []float64, a, b float64)
func combineNEON(dst, x, y, z []float64, a, b float64)
func scoresNEON(z *group, a *float64, stride int, x []float64, spans []span)
func updateNEON(r *group, a *float64, stride int, g []float64)
func logisticNEON(total *Total, z, labels []float64)
func entropyNEON(total *Total, r []float64, scale float64)
