projects: projects.csv
id: id
cost: cost
objectives:
  o1: max
  o2: max
budget:
- 122723.2
- 132694.46
units:
  cost: thousand dollars
  o1: benefit points
  o2: benefit points
