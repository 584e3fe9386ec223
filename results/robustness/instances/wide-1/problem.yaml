projects: projects.csv
id: id
cost: cost
objectives:
  o1: max
  o2: max
budget:
- 123894.4
- 133960.82
units:
  cost: thousand dollars
  o1: benefit points
  o2: benefit points
