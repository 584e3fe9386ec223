# The paper gives "mutation probability 0.05" without saying of what, and names no crossover.
name: operators
title: Which mutation reading and crossover matter?
description: >
  Grey NSGA-II at the paper's population and generations, under both readings of its mutation probability,
  a lower rate per gene, and three crossovers. The instances are generated, and shaped like the paper's.
seed: 1
runs: 30
alpha: 0.66
weights: {o1: 0.6, o2: 0.4}

instances:
  social:
    generate:
      projects: 100
      replicates: 6
      step: 5
      ranges: {cost: [5000, 10000], o1: [15500, 45500], o2: [5400, 10400]}
      half_width: {one_of: [50, 100, 150, 200]}
      groups: {class: 3, region: 2}
    objectives: [o1, o2]
    budget: [240000, 260000]
    units: {cost: thousand dollars, o1: benefit points, o2: benefit points}
    limits:
      - {per: class, min: 20%, max: 60%, alpha: 0.5}
      - {per: region, min: 30%, max: 70%, alpha: 0.5}

algorithms:
  grey:
    kind: grey-nsga2
    crossover: {kind: [one-point, two-point, uniform]}
    mutation: [{per_gene: [0.05, 0.01]}, {per_individual: 0.05}]
  exact: {kind: exact}

report: {details: 1}
