projects: projects.csv
id: id
cost: cost
objectives:
  o1: max
  o2: max
budget:
- 118457.6
- 128082.28
units:
  cost: thousand dollars
  o1: benefit points
  o2: benefit points
