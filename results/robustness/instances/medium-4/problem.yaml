projects: projects.csv
id: id
cost: cost
objectives:
  o1: max
  o2: max
budget:
- 125787.2
- 136007.41
units:
  cost: thousand dollars
  o1: benefit points
  o2: benefit points
