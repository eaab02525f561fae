name: oracle
features: 5000
strengths: [100, 300, 1000]
penalty:
  kind: slope
  w0: 0.0002
seeds: [42, 43, 44]
methods:
  - name: dbs
    label: DBS-I-AdaTau
    cap: 600
    tol: 1e-09
    budget: 30
  - name: secant
    label: DBS-secant
    cap: 600
    tol: 1e-09
    budget: 60
  - name: fista
    label: "FISTA (dense)"
    cap: 600
    metric: dense
    tol: 1e-09
  - name: apg-sc
    label: "APG-SC (dense)"
    cap: 600
    metric: dense
    tol: 1e-09
  - name: prox-bb
    label: "Prox-BB (dense)"
    cap: 600
    metric: dense
    tol: 1e-09
    search: none
  - name: fista
    label: "FISTA (factored)"
    cap: 600
    metric: factored
    tol: 1e-09
  - name: apg-sc
    label: "APG-SC (factored)"
    cap: 600
    metric: factored
    tol: 1e-09
  - name: prox-bb
    label: "Prox-BB (factored)"
    cap: 600
    metric: factored
    tol: 1e-09
    search: none
  - name: prox-bb
    label: "Prox-BB (factored, search)"
    cap: 600
    metric: factored
    tol: 1e-09
    search: nonmonotone
