projects: projects.csv
id: id
cost: cost
objectives:
  o1: max
  o2: max
budget:
- 124324.8
- 134426.19
units:
  cost: thousand dollars
  o1: benefit points
  o2: benefit points
