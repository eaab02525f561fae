# The paper's DBS against dbs-auto, FISTA with restart and PANOC.
name: modern
data:
  kind: ar1
  rows: 10000
  features: 2000
  rho: [0.99, 0.995]
  support: 40
penalty: {kind: slope, w0: 2e-4}
ridge: 1e-3
seeds: [42, 43, 44]
targets: [1e-4, 5e-7]
stop: target
methods:
  - {name: dbs-i-adatau, label: DBS-I-AdaTau, oracle: warm, cap: 2500, steps: [0.1, 0.5, 1, 2, 5]}
  - {name: dbs-i-adatau, label: DBS-secant, oracle: secant, cap: 2500, steps: [0.1, 0.5, 1, 2, 5]}
  - {name: dbs-auto, label: DBS-auto, cap: 2500}
  - {name: fista-restart, label: FISTA-restart, cap: 2500, steps: [0.5, 1, 2]}
  - {name: panoc, label: PANOC, cap: 2500}
