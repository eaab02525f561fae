// Package fault tells a fault in what the user gave us (exit status 2) from a
// failure of the program or its surroundings (exit status 1).
package fault

import (
	"errors"
	"fmt"
)

type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

// Inputf formats an error, as fmt.Errorf does, and marks it as bad input.
func Inputf(format string, args ...any) error {
	return inputError{fmt.Errorf(format, args...)}
}

// IsInput reports whether err is, or wraps, an error made by Inputf.
func IsInput(err error) bool {
	var input inputError
	return errors.As(err, &input)
}
