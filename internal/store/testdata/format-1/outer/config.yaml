name: fixture
data:
  kind: ar1
  rho: [0.9]
  rows: 100
  features: 10
  support: 3
  train_fraction: 0.8
  standardize: true
penalty:
  kind: slope
  w0: 0.002
seeds: [1, 2]
ridge: 0.01
targets: [0.001, 1e-06]
stop: target
reference: certified
methods:
  - name: dbs-i-adatau
    label: DBS
    cap: 60
    steps: [0.1, 1]
    tau: adaptive
    omega: tau
    scaling: scalar
    diagonal_drift: 100
    theta1: 0.01
    theta2: 100
    eps_s: 1e-12
    eps_rho: 1e-12
    eps_pg: 1e-10
    oracle: warm
    nu_ws: 4
    nu_rel: 0.25
    delta_abs: 1e-06
    warm_budget: 12
    budget: 30
    cold_tol: 0.0001
    point: q
    nu_secant: 0.01
    secant_budget: 60
  - name: fista-l
    label: fista-l
    cap: 20
    steps: [1]
  - name: dbs-auto
    label: dbs-auto
    cap: 60
    scaling: scalar
    diagonal_drift: 100
    nu_secant: 0.01
    secant_budget: 60
