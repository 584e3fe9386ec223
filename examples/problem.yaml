# A made-up town's choice among 24 projects. `harness solve` on this file answers it.
projects: projects.csv              # or {file: book.xlsx, sheet: projects}
objectives: [people, co2_saved]     # or {people: max, risk: min}
budget: [240000, 260000]
units: {cost: euros, people: served, co2_saved: tonnes a year}

limits:
  - {per: area, min: 10%, max: 45%}             # each area's share of the budget
  - {sum: count, projects: [P1, P4], max: 1}    # at most one of these two
requires: {P8: [P7]}                            # the bridge only with the path
interactions:                                   # together they draw more cyclists and share works
  - {projects: [P7, P9], add: {people: [200, 400], cost: -3000}}
