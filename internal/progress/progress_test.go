package progress

import (
	"strings"
	"testing"
	"time"
)

// play runs two slow tasks and two quick ones on a clock of its own.
func play(t *testing.T, width int) string {
	var out strings.Builder
	clock := time.Unix(1e9, 0)
	m := New(&out)
	m.width, m.now = width, func() time.Time { return clock }
	m.Expect("slow", 2)
	m.Expect("quick", 2)
	lasts := map[string]time.Duration{"slow": 10 * time.Minute, "quick": 20 * time.Second}
	for _, class := range []string{"slow", "quick", "slow", "quick"} {
		if err := m.Do(class, "a "+class+" task", func() error { clock = clock.Add(lasts[class]); return nil }); err != nil {
			t.Fatal(err)
		}
	}
	m.Clear()
	return out.String()
}

func TestLogLinesEstimateByClass(t *testing.T) {
	const want = `0%: a slow task
25%, about 30 min left: a quick task
50%, about 10 min left: a slow task
75%, about 20 s left: a quick task
`
	if got := play(t, 0); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestTheTerminalLineFitsAndIsErased(t *testing.T) {
	const width = 40
	var screen [width]byte
	frames := strings.Split(play(t, width), "\r")
	for _, frame := range frames {
		if len(frame) >= width || strings.Contains(frame, "\n") {
			t.Errorf("the frame %q leaves its line", frame)
		}
		copy(screen[:], frame)
	}
	if left := strings.Trim(string(screen[:]), " \x00"); left != "" || !strings.Contains(frames[3], "[========        ] 50%") {
		t.Errorf("frames %q leave %q", frames, left)
	}
}
