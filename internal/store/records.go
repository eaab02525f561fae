package store

import "dbsbench/internal/param"

// Format is the version of the results format that this package writes.
const Format = 1

// The kinds of experiment.
const (
	Outer  = "outer"
	Oracle = "oracle"
)

// Manifest says which runs make up an experiment. A stored run that it does not
// name belongs to an earlier config and is never read.
type Manifest struct {
	Format  int      `json:"format"`
	Kind    string   `json:"kind"`
	Name    string   `json:"name"`
	Config  string   `json:"config"` // the resolved config, as YAML
	Penalty Penalty  `json:"penalty"`
	Methods []Method `json:"methods"`
	Units   []Unit   `json:"units"`
	// Warnings travel with the results into every report.
	Warnings []string `json:"warnings,omitempty"`

	// Outer experiments only.
	Data      Data      `json:"data,omitzero"`
	Ridge     float64   `json:"ridge,omitempty"`
	Targets   []float64 `json:"targets,omitempty"`   // loosest first
	Stop      string    `json:"stop,omitempty"`      // "target" or "cap"
	Reference string    `json:"reference,omitempty"` // "certified" or "paper"
}

// Penalty is a penalty with all its settings.
type Penalty struct {
	Kind     string       `json:"kind"`
	Settings param.Values `json:"settings"`
}

// Data describes where the instances of an outer experiment come from.
type Data struct {
	Kind string `json:"kind"` // "ar1" or "libsvm"
	// Settings holds the config's other data keys, without rho, path and dataset.
	Settings param.Values `json:"settings"`
	// The file that was read: its name without folders, shape and content hash.
	File         string `json:"file,omitempty"`
	FileRows     int    `json:"file_rows,omitempty"`
	FileFeatures int    `json:"file_features,omitempty"`
	FileHash     string `json:"file_hash,omitempty"`
}

// Method is one labelled row of the tables.
type Method struct {
	Label    string       `json:"label"`
	Name     string       `json:"name"`
	Settings param.Values `json:"settings"`
	Cap      int          `json:"cap"`
	Steps    []float64    `json:"steps,omitempty"` // rising; empty if there is no step to tune
}

// Unit is one instance at one seed: the work that shares a machine.
type Unit struct {
	Instance  string    `json:"instance"` // as the tables name it
	Seed      int64     `json:"seed"`
	Rho       float64   `json:"rho,omitempty"`      // AR(1) instances
	Strength  float64   `json:"strength,omitempty"` // oracle experiments
	Rows      int       `json:"rows,omitempty"`     // of the training matrix
	Features  int       `json:"features"`
	Reference string    `json:"reference"` // key of its Reference
	Runs      []Planned `json:"runs"`
}

// Planned names one run of a unit.
type Planned struct {
	Method int     `json:"method"`         // index into Manifest.Methods
	Step   float64 `json:"step,omitempty"` // 0 if the method has no step
	Key    string  `json:"key"`
}

// Provenance says where and with what a record was computed.
type Provenance struct {
	Version  string `json:"version"`
	Numerics int    `json:"numerics"`
	Go       string `json:"go"`
	System   string `json:"system"` // GOOS/GOARCH
	CPU      string `json:"cpu"`
	Kernel   string `json:"kernel"`
	Threads  int    `json:"threads"`
	DataHash string `json:"data_hash,omitempty"` // of the training instance
	Date     string `json:"date"`                // RFC 3339, UTC
}

// Reference is what a unit's runs are measured against.
type Reference struct {
	Key        string     `json:"key"`
	Provenance Provenance `json:"provenance"`
	// Certificate is the duality gap (outer) or the oracle's certificate
	// (oracle); Certified says whether it met what the experiment needs.
	Certificate float64 `json:"certificate"`
	Certified   bool    `json:"certified"`

	// Outer experiments only.
	Objective float64 `json:"objective,omitempty"`
	// PaperObjective is the least value of the paper's reference solves, with
	// `reference: paper`. The paper's F_ref is the least of it and the runs.
	PaperObjective *float64 `json:"paper_objective,omitempty"`

	// Oracle experiments only: the condition number of the metric.
	Condition float64 `json:"condition,omitempty"`
}

// Run is one finished run. Every number in it is finite: the trace of a
// diverged run ends at its last finite iterate.
type Run struct {
	Key        string     `json:"key"`
	Provenance Provenance `json:"provenance"`
	// Status is cap, stationary, stalled or diverged; also target or pruned for an
	// outer run, and converged for an oracle run.
	Status string `json:"status"`
	Trace  Trace  `json:"trace"`
	// Solves counts scaled prox subproblems, and Fallbacks those of them that
	// ended in the bilevel solve.
	Solves    int `json:"solves,omitempty"`
	Fallbacks int `json:"fallbacks,omitempty"`

	// Outer experiments only, at the last iterate; nil without a test set.
	TestAccuracy *float64 `json:"test_accuracy,omitempty"`
	// Oracle experiments only.
	Subproblem *Subproblem `json:"subproblem,omitempty"`
}

// Subproblem is the outcome of an oracle run at the point that it returned.
type Subproblem struct {
	Success            bool    `json:"success"`
	RelativeError      float64 `json:"relative_error"`
	FixedPointResidual float64 `json:"fixed_point_residual"`
	ProxCalls          int     `json:"prox_calls"`
	Seconds            float64 `json:"seconds"`
}

// Trace has one entry in each column for each iterate, starting with x₀. The
// counters and the clock are cumulative. An oracle run fills Value and Prox only.
type Trace struct {
	Value     []float64 // F(x_k), or an oracle run's relative error
	Micros    Counter
	Gradients Counter
	Functions Counter // loss values computed without a gradient
	Prox      Counter
}

// Counter is a column that never falls.
type Counter []int64

// Experiment is a manifest with the records that were found for it.
type Experiment struct {
	Manifest   Manifest
	References map[string]*Reference // by key; a missing record has no entry
	Runs       map[string]*Run
	Damage     []string // one line for each file that could not be read
}
