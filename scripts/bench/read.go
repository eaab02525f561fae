package main

import (
	"errors"
	"runtime"

	"dbsbench/internal/data"
	"dbsbench/internal/matrix"
)

func readRows(b *bench) {
	for _, name := range []string{a9a, realSim, news} {
		b.attempt("Reading "+stem(name), func(work string) error {
			path, set, err := b.load(name, 1)
			if err != nil {
				return err
			}
			ours := repeated(func() {
				file, errRead := data.Read(b.ctx, path, data.ReadOptions{})
				err = errors.Join(err, errRead)
				runtime.KeepAlive(file)
			})
			m := set.X.(*matrix.Sparse)
			shape := []float64{float64(m.Rows), float64(len(m.Value))}
			errPeer := b.againstPython(work, ours, shape, "scikit-learn", atLeast(4), words("read", path))
			return errors.Join(err, errPeer)
		})
	}
}
