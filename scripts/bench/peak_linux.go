package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"syscall"
)

const hasPeak = true

// printPeak runs a command and prints its peak resident memory in bytes.
func printPeak(ctx context.Context, args []string) error {
	if len(args) == 0 {
		return errors.New("no command to measure")
	}
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Stderr = os.Stderr
	if err := cmd.Run(); err != nil {
		return err
	}
	_, err := fmt.Println(1024 * int64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss))
	return err
}
