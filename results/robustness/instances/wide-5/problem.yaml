projects: projects.csv
id: id
cost: cost
objectives:
  o1: max
  o2: max
budget:
- 111784
- 120866.45
units:
  cost: thousand dollars
  o1: benefit points
  o2: benefit points
