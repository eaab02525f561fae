package fault

import (
	"errors"
	"fmt"
	"io/fs"
	"testing"
)

func TestInputSurvivesWrapping(t *testing.T) {
	err := fmt.Errorf("reading: %w", Inputf("line %d: %w", 3, fs.ErrNotExist))
	if !IsInput(err) || !errors.Is(err, fs.ErrNotExist) || err.Error() != "reading: line 3: file does not exist" {
		t.Errorf("%q has lost its mark, its cause or its text", err)
	}
	if IsInput(nil) || IsInput(fs.ErrNotExist) {
		t.Error("an unmarked error passes as bad input")
	}
}
