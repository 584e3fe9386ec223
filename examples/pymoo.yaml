# pymoo against the built-in search. Needs `pip install pymoo`, and `harness run` with --allow-commands.
name: pymoo
runs: 5
alpha: 0.75
instances:
  random:
    generate: {projects: 40}
    objectives: [o1, o2]
    budget: [38%, 42%]
algorithms:
  grey: {kind: grey-nsga2, population: 50, generations: 100, mutation: {per_gene: 0.025}}
  sms-emoa: {kind: command, command: [python3, pymoo_search.py, "{model}", "{seed}"], time_limit: 120}
  exact: {kind: exact}
