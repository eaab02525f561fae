package experiment

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"dbsbench/internal/data"
	"dbsbench/internal/fault"
	"dbsbench/internal/loss"
	"dbsbench/internal/progress"
	"dbsbench/internal/solver"
	"dbsbench/internal/store"
)

const generated = "ar1"

func (p *Plan) planOuter(ctx context.Context, options PlanOptions) error {
	c, m := p.config, &p.Manifest
	m.Data = store.Data{Kind: c.Data.Kind, Settings: c.Data.Settings}
	m.Ridge, m.Targets, m.Stop, m.Reference = c.Ridge, c.Targets, c.Stop, c.Reference
	if c.Data.Kind != generated {
		return p.planFile(ctx, options)
	}
	if options.DataFile != "" {
		return fault.Inputf("--data needs a config with data of kind libsvm, and %s generates its own", c.Name)
	}
	for _, rho := range c.Data.Rho {
		design := c.AR1(rho)
		p.addInstance(store.Unit{Instance: fmt.Sprintf("rho=%g", rho), Rho: rho}, design.Shape(), generated, design)
	}
	return nil
}

func (p *Plan) addInstance(unit store.Unit, shape data.Shape, ingredients ...any) {
	unit.Rows, unit.Features = shape.Rows, shape.Features
	p.Bytes = total(shape.Bytes, loss.Bytes(shape.Rows, shape.Features, shape.Nonzeros), solver.Bytes(shape.Features))
	p.addUnits(unit, ingredients...)
}

// total adds sizes, and saturates if one is beyond any machine.
func total(sizes ...int64) int64 {
	const huge = 1 << 61
	var sum int64
	for _, size := range sizes {
		if size < 0 || size > huge {
			size = huge
		}
		sum = min(sum+size, huge)
	}
	return sum
}

func (p *Plan) planFile(ctx context.Context, options PlanOptions) error {
	c, m := p.config, &p.Manifest
	path, err := p.locate(ctx, options)
	if err != nil {
		return err
	}
	if path == "" {
		p.absent = true
		p.addUnits(store.Unit{Instance: c.Data.Dataset})
		return nil
	}
	read := c.ReadOptions()
	read.Stdin, read.Threads = options.Stdin, options.Threads
	if p.file, err = data.Read(ctx, path, read); err != nil {
		return err
	}
	for _, notice := range p.file.Notices {
		logf(options.Log, "notice: %s", notice)
	}
	if _, err := p.file.Binary(); err != nil {
		return err
	}
	m.Data.File, m.Data.FileHash = p.file.Name, p.file.Hash()
	m.Data.FileRows, m.Data.FileFeatures = p.file.X.Dims()
	if options.DataFile != "" || c.Data.Path != "" {
		m.Config = c.WithDataFile(p.file.Name).Resolved()
	}
	recipe := c.Recipe()
	shape := recipe.Shape(p.file)
	name := fmt.Sprintf("%s (%dx%d)", stem(p.file.Name), shape.Rows, shape.Features)
	p.addInstance(store.Unit{Instance: name}, shape, m.Data.FileHash, recipe)
	m.Warnings = shortfalls(m.Data, recipe, shape)
	for _, warning := range m.Warnings {
		logf(options.Log, "notice: %s", warning)
	}
	return nil
}

// locate returns the path of the data file, or "" if that needs a download
// which the options forbid.
func (p *Plan) locate(ctx context.Context, options PlanOptions) (string, error) {
	source := p.config.Data
	switch {
	case options.DataFile != "":
		return options.DataFile, nil
	case source.Path != "":
		return source.Path, nil
	case source.Dataset == "":
		return "", fault.Inputf("%s names no data file: give one with --data", p.config.Name)
	case options.Offline:
		path, _ := data.Cached(source.Dataset, data.FetchOptions{})
		return path, nil
	}
	return Fetch(ctx, source.Dataset, options.Log)
}

// Fetch returns the path of a data set, downloading it if need be. It draws a
// progress bar only if log is a terminal.
func Fetch(ctx context.Context, name string, log io.Writer) (string, error) {
	var options data.FetchOptions
	if progress.Width(log) > 0 {
		options.Progress = log
	} else if _, cached := data.Cached(name, options); !cached && slices.Contains(data.Datasets(), name) {
		logf(log, "downloading %s", name)
	}
	return data.Fetch(ctx, name, options)
}

// shortfalls says where the file is smaller than the config expects.
func shortfalls(file store.Data, recipe data.Recipe, shape data.Shape) []string {
	var lines []string
	if recipe.TrainRows > shape.Rows {
		lines = append(lines, fmt.Sprintf("%s gives %d training rows, fewer than the %d that the config asks for; all are used",
			file.File, shape.Rows, recipe.TrainRows))
	}
	if recipe.TopFeatures > file.FileFeatures {
		lines = append(lines, fmt.Sprintf("%s has %d features, fewer than the %d that the config asks for; all are used",
			file.File, file.FileFeatures, recipe.TopFeatures))
	}
	return lines
}

// stem drops a compression suffix from a file's name.
func stem(name string) string {
	suffix := filepath.Ext(name)
	if suffix != name && slices.Contains([]string{".gz", ".bz2", ".xz", ".zst", ".zstd"}, strings.ToLower(suffix)) {
		return strings.TrimSuffix(name, suffix)
	}
	return name
}

// build makes a unit's data. After the last one it lets go of the file, which
// may be as large as the instance.
func (p *Plan) build(ctx context.Context, unit store.Unit, last bool) (*data.Instance, error) {
	if p.config.Data.Kind == generated {
		return p.config.AR1(unit.Rho).Build(ctx, unit.Seed)
	}
	file := p.file
	if last {
		p.file = nil
	}
	return p.config.Recipe().Build(ctx, file, unit.Seed)
}
