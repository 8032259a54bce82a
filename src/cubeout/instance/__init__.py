"""The one integer model of a problem, which every engine reads: grids, boxes, rules and prices."""
