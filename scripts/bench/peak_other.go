//go:build !linux

package main

import (
	"context"
	"errors"
)

const hasPeak = false

func printPeak(context.Context, []string) error { return errors.ErrUnsupported }
