package chart

import (
	"math"
	"strconv"
	"strings"
)

// Axis maps values from Min to Max, with Min < Max, onto a side of a panel.
type Axis struct {
	Min, Max float64
	Log      bool
	Ticks    []Tick
	// Beyond, on a vertical axis, labels a strip above Max that holds +Inf.
	Beyond string
}

// Tick is a mark on an axis; without a label it is a minor one.
type Tick struct {
	Value float64
	Label Label
}

// fraction returns how far along the axis v lies.
func (a Axis) fraction(v float64) float64 {
	v = min(max(v, a.Min), a.Max)
	if a.Log {
		return (math.Log(v) - math.Log(a.Min)) / (math.Log(a.Max) - math.Log(a.Min))
	}
	return (v - a.Min) / (a.Max - a.Min)
}

// Linear returns an axis from 0 to a little past end, with round ticks.
func Linear(end float64) Axis {
	if !(end > 0) {
		end = 1
	}
	power := math.Floor(math.Log10(end / 6))
	step := math.Pow(10, power)
	for _, multiple := range []float64{1, 2, 5, 10} {
		if end/(step*multiple) <= 6 {
			step *= multiple
			break
		}
	}
	a := Axis{Max: 1.03 * end}
	for i := 0.0; i*step <= a.Max; i++ {
		a.Ticks = append(a.Ticks, Tick{i * step, Label{Text: decimal(i * step)}})
	}
	return a
}

// Decades returns a logarithmic axis over the powers of ten that enclose lo and
// hi, which must be positive.
func Decades(lo, hi float64) Axis {
	const slack = 1e-9 // Log10 of a power of ten may be off in its last digit
	first := min(max(int(math.Floor(math.Log10(lo)+slack)), -300), 299)
	last := min(max(int(math.Ceil(math.Log10(hi)-slack)), first+1), 300)
	a := Axis{Min: math.Pow10(first), Max: math.Pow10(last), Log: true}
	every := (last-first-1)/9 + 1
	for power := first; power <= last; power++ {
		if power%every == 0 {
			a.Ticks = append(a.Ticks, Tick{math.Pow10(power), Power(math.Pow10(power))})
		}
		for digit := 2.0; digit < 10 && power < last && last-first <= 4; digit++ {
			a.Ticks = append(a.Ticks, Tick{Value: digit * math.Pow10(power)})
		}
	}
	return a
}

// Doublings returns a logarithmic axis from 1 to past end, with ticks at powers of two.
func Doublings(end float64) Axis {
	last := int(math.Ceil(math.Log2(max(end, 1) * 1.1)))
	a := Axis{Min: math.Exp2(-0.02 * float64(last)), Max: math.Exp2(float64(last)), Log: true}
	for power := 0; power <= last; power += (last-1)/7 + 1 {
		value := math.Exp2(float64(power))
		a.Ticks = append(a.Ticks, Tick{value, Label{Text: decimal(value)}})
	}
	return a
}

// Grid returns a logarithmic axis with a tick at each of the rising, positive
// values, and a label wherever there is room.
func Grid(values []float64) Axis {
	if len(values) == 0 {
		return Axis{Max: 1}
	}
	lo, hi := values[0], values[len(values)-1]
	margin := max(1.25, math.Exp(0.1*(math.Log(hi)-math.Log(lo))))
	a := Axis{Min: max(lo/margin, 1e-308), Max: min(hi*margin, math.MaxFloat64), Log: true}
	labelled := math.Inf(-1)
	for _, v := range values {
		tick := Tick{Value: v}
		if at := a.fraction(v); at-labelled > 0.1 {
			tick.Label, labelled = Label{Text: decimal(v)}, at
		}
		a.Ticks = append(a.Ticks, tick)
	}
	return a
}

// Power writes v as a multiple of a power of ten.
func Power(v float64) Label {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent) // FormatFloat wrote it
	label := Label{"10", strings.Replace(strconv.Itoa(power), "-", "−", 1)}
	if mantissa != "1" {
		label.Text = mantissa + "×10"
	}
	return label
}

func decimal(v float64) string { return strconv.FormatFloat(v, 'g', 6, 64) }

// Counts returns a logarithmic axis round lo and hi, which are at least 1, that
// ends at ticks of 1, 2 or 5 times a power of ten.
func Counts(lo, hi float64) Axis {
	if hi > 1000*lo {
		return Decades(lo, hi)
	}
	a := Axis{Log: true}
	for i := 0; a.Max < 1.05*hi; i++ {
		a.Max = []float64{1, 2, 5}[i%3] * math.Pow10(i/3)
		if a.Max <= max(1, lo/1.05) {
			a.Min, a.Ticks = a.Max, nil
		}
		a.Ticks = append(a.Ticks, Tick{a.Max, Label{Text: decimal(a.Max)}})
	}
	return a
}
