package data

import "math"

// A column standardises one feature:
//
//	z = ((x·unit − pivot) − mean) / deviation.
//
// unit is a power of two that brings the column to a size near one, so that no
// square overflows or vanishes. pivot is one of the column's own values, so
// that 1e9 ± 1 is centred exactly and a constant is recognised exactly.
//
// It is fitted in three passes over the values, each closed by its end method.
type column struct {
	unit, pivot, mean, deviation float64
	count                        int // values seen; the other rows hold zeros
}

const columnBytes = 40

func (c *column) addSize(x float64) {
	if size := math.Abs(x); size > c.unit {
		c.unit, c.pivot = size, x
	}
	c.count++
}

func (c *column) endSize(rows int) {
	_, exponent := math.Frexp(c.unit)
	c.unit = math.Ldexp(1, -min(max(exponent, -1022), 1022))
	c.pivot = float64(c.pivot * c.unit)
	if c.count < rows {
		c.pivot = 0
	}
}

func (c *column) addMean(x float64) { c.mean += float64(x*c.unit) - c.pivot }

func (c *column) endMean(rows int) { c.mean /= float64(rows) }

func (c *column) addDeviation(x float64) {
	d := c.centre(x)
	c.deviation += float64(d * d)
}

func (c *column) endDeviation(rows int) {
	zeros := float64(float64(rows-c.count) * c.mean * c.mean)
	c.deviation = math.Sqrt((c.deviation + zeros) / float64(rows))
}

func (c *column) centre(x float64) float64 { return float64(x*c.unit) - c.pivot - c.mean }

func (c *column) constant() bool { return c.deviation == 0 }

func (c *column) standardize(x float64) float64 {
	if c.constant() {
		return 0
	}
	return c.centre(x) / c.deviation
}

// scale and offset split standardize(x) into scale(x) − offset, with scale(0) = 0.
func (c *column) scale(x float64) float64 { return x * c.unit / c.deviation }

func (c *column) offset() float64 { return (c.pivot + c.mean) / c.deviation }
