name: fixture-oracle
features: 30
strengths: [10]
penalty:
  kind: slope
  w0: 0.0002
seeds: [1, 2]
methods:
  - name: secant
    label: secant
    cap: 20
    tol: 1e-09
    budget: 60
  - name: fista
    label: fista
    cap: 20
    metric: dense
    tol: 1e-07
