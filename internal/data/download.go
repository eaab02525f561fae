package data

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/schollz/progressbar/v3"

	"dbsbench/internal/memory"
)

// download copies the answer at url to dst. It may take any time, as long as
// bytes keep arriving.
func (d dataset) download(ctx context.Context, url string, dst, progress io.Writer) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	timer := time.AfterFunc(d.patience, func() { cancel(fmt.Errorf("timed out: nothing came from %s for %v", url, d.patience)) })
	defer timer.Stop()

	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return err
	}
	request.Close = true
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return cmp.Or(context.Cause(ctx), err)
	}
	defer func() { _ = response.Body.Close() }() // it was only read
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("%s answered %s", url, response.Status)
	}
	dst = io.MultiWriter(dst, watchdog{timer, d.patience})
	if progress != nil {
		bar := newBar(progress, d.name, response.ContentLength)
		defer func() { _ = bar.Clear() }()
		dst = io.MultiWriter(dst, bar)
	}
	n, err := io.Copy(dst, io.LimitReader(response.Body, d.maxBytes+1))
	switch {
	case err != nil && ctx.Err() != nil:
		return context.Cause(ctx)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the connection to %s was cut after %s", url, memory.Format(n))
	case n > d.maxBytes:
		return fmt.Errorf("%s sent more than the limit of %s", url, memory.Format(d.maxBytes))
	}
	return err
}

// A watchdog puts its timer off whenever it is written to.
type watchdog struct {
	timer    *time.Timer
	patience time.Duration
}

func (w watchdog) Write(p []byte) (int, error) {
	w.timer.Reset(w.patience)
	return len(p), nil
}

// newBar returns a bar for size bytes, or a spinner if size is unknown.
func newBar(w io.Writer, name string, size int64) *progressbar.ProgressBar {
	return progressbar.NewOptions64(cmp.Or(size, -1),
		progressbar.OptionSetWriter(w),
		progressbar.OptionSetDescription("downloading "+name),
		progressbar.OptionShowBytes(true),
		progressbar.OptionSetRenderBlankState(true),
		progressbar.OptionSetWidth(20),
		progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionSetSpinnerChangeInterval(0), // or a goroutine would go on drawing
		progressbar.OptionClearOnFinish())
}
