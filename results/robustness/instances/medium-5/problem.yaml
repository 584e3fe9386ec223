projects: projects.csv
id: id
cost: cost
objectives:
  o1: max
  o2: max
budget:
- 126160
- 136410.5
units:
  cost: thousand dollars
  o1: benefit points
  o2: benefit points
