//go:build !noasm

package kernel

import "golang.org/x/sys/cpu"

// accelerated returns the sets that this processor can run, best first.
func accelerated() []routines {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return nil
	}
	avx2 := routines{
		name: "avx2",
		dot:  dotAVX2, sum: sumAVX2, axpby: axpbyAVX2, combine: combineAVX2,
		scores: scoresAVX2, update: updateAVX2,
		logistic: logisticAVX2, entropy: entropyAVX2,
		scatter: scatterAVX2, gather: gatherAVX2,
	}
	if !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512DQ {
		return []routines{avx2}
	}
	avx512 := routines{
		name: "avx512",
		dot:  dotAVX512, sum: sumAVX512, axpby: axpbyAVX512, combine: combineAVX512,
		scores: scoresAVX512, update: updateAVX512,
		logistic: logisticAVX512, entropy: entropyAVX512,
		// Indexed loads bound the sparse products, so wider registers gain nothing.
		scatter: scatterAVX2, gather: gatherAVX2,
	}
	return []routines{avx512, avx2}
}

func dotAVX2(x, y []float64) float64
func sumAVX2(x []float64) float64
func axpbyAVX2(dst, x, y []float64, a, b float64)
func combineAVX2(dst, x, y, z []float64, a, b float64)
func scoresAVX2(z *group, a *float64, stride int, x []float64, spans []span)
func updateAVX2(r *group, a *float64, stride int, g []float64)
func logisticAVX2(total *Total, z, labels []float64)
func entropyAVX2(total *Total, r []float64, scale float64)
func scatterAVX2(z []float64, segments []Segment, row []int32, value, x []float64)
func gatherAVX2(g []float64, segments []Segment, row []int32, value, r []float64)

func dotAVX512(x, y []float64) float64
func sumAVX512(x []float64) float64
func axpbyAVX512(dst, x, y []float64, a, b float64)
func combineAVX512(dst, x, y, z []float64, a, b float64)
func scoresAVX512(z *group, a *float64, stride int, x []float64, spans []span)
func updateAVX512(r *group, a *float64, stride int, g []float64)
func logisticAVX512(total *Total, z, labels []float64)
func entropyAVX512(total *Total, r []float64, scale float64)
