# A small experiment to start from. `harness check` on this file says what would run.
name: starter                 # the results go to results/starter
seed: 1                       # the same seed gives the same files, on any number of cores
runs: 10                      # independent runs of each instance, algorithm and α
alpha: [0.5, 0.9]             # how firmly the budget must hold; 1 is the worst case

instances:
  town: ../examples/problem.yaml
  random:
    generate:                 # a seeded random table; a list such as [40, 80] makes one of each size
      projects: 40
      half_width: 5%
    objectives: [o1, o2]
    budget: [38%, 42%]        # of what all projects cost together

algorithms:
  grey:                       # the paper's search; a list such as [0.01, 0.05] makes a variant of each
    kind: grey-nsga2
    population: 50
    generations: 100
    mutation: {per_gene: 0.02}
  worst: {kind: worst-case-nsga2, population: 50, generations: 100, dominance: lower}
  exact: {kind: exact, alpha: [0.5, 0.9, 1]}   # the proven front, which the others are measured against
