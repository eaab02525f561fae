name: ablation
data:
  kind: ar1
  rho: [0.9, 0.99]
  rows: 3000
  features: 500
  active_groups: 6
  train_fraction: 0.8
  standardize: true
penalty:
  kind: group
  lambda: 0.001
  size: 20
seeds: [42, 43, 44]
ridge: 0.001
targets: [1e-06]
stop: target
reference: certified
methods:
  - name: dbs-i-adatau
    label: DBS-I-AdaTau
    cap: 1500
    steps: [0.1, 0.5, 1, 2, 5]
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
  - name: dbs-h-adatau
    label: DBS-H-AdaTau
    cap: 1500
    steps: [0.1, 0.5, 1, 2, 5]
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
  - name: dbs-i-0dfp
    label: DBS-I-0DFP
    cap: 1500
    steps: [0.1, 0.5, 1, 2, 5]
    tau: 0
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
  - name: dbs-h-0bfgs
    label: DBS-H-0BFGS
    cap: 1500
    steps: [0.1, 0.5, 1, 2, 5]
    tau: 1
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
  - name: dbs-i-adatau
    label: DBS-I-tau0.25
    cap: 1500
    steps: [0.1, 0.5, 1, 2, 5]
    tau: 0.25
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
  - name: dbs-i-adatau
    label: DBS-I-tau0.5
    cap: 1500
    steps: [0.1, 0.5, 1, 2, 5]
    tau: 0.5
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
  - name: dbs-i-adatau
    label: DBS-I-tau0.75
    cap: 1500
    steps: [0.1, 0.5, 1, 2, 5]
    tau: 0.75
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
  - name: dbs-i-adatau
    label: DBS-I-tau1
    cap: 1500
    steps: [0.1, 0.5, 1, 2, 5]
    tau: 1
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
  - name: dbs-i-adatau
    label: DBS-I-diagonal
    cap: 1500
    steps: [0.1, 0.5, 1, 2, 5]
    tau: adaptive
    omega: tau
    scaling: diagonal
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
  - name: dbs-h-0bfgs
    label: DBS-H-diagonal
    cap: 1500
    steps: [0.1, 0.5, 1, 2, 5]
    tau: 1
    omega: tau
    scaling: diagonal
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
