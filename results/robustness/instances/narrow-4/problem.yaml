projects: projects.csv
id: id
cost: cost
objectives:
  o1: max
  o2: max
budget:
- 123065.6
- 133064.68
units:
  cost: thousand dollars
  o1: benefit points
  o2: benefit points
