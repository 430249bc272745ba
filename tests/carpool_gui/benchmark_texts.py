"""Tiny benchmark files, made up so that their best plans can be worked out by hand."""

# Two vans would drive 40 + 40. One must go east, west, east and west again, which is 120.
LI_AND_LIM = """\
3 10 1
0 0 0 0 0 2000 0 0 0
1 20 0 -4 0 70 1 3 0
2 -10 0 6 0 31 1 0 4
3 10 0 4 0 10 1 0 1
4 -20 0 -6 1500 1600 1 2 0
""".replace(" ", "\t")
# Only 0, 1, 2, 3, 4, 0 is quick, and takes 15 minutes. Nodes 2 and 3 share a position.
SARTORI = """\
NAME: toy
LOCATION: Nowhere
COMMENT:  made up: for tests
TYPE: PDPTW
SIZE: 5
DISTRIBUTION: random
DEPOT: central
ROUTE-TIME: 240
TIME-WINDOW: 60
CAPACITY: 10
NODES
0 47.10 9.50 0 0 240 0 0 0
1 47.11 9.51 4 0 200 5 0 3
2 47.12 9.52 6 0 200 5 0 4
3 47.12 9.52 -4 0 200 5 1 0
4 47.14 9.50 -6 0 200 5 2 0
EDGES
0 1 30 30 30
30 0 2 30 30
30 30 0 3 30
30 30 30 0 4
5 30 30 30 0
EOF
"""
# Only 1, 3, 2, 4, 1 is short, at 10.5.
EXPLICIT = """\
NAME : toy
TYPE : ACVRP
DIMENSION : 4
CAPACITY : 10
EDGE_WEIGHT_TYPE : EXPLICIT
EDGE_WEIGHT_FORMAT : FULL_MATRIX
EDGE_WEIGHT_SECTION
9999 20 1 20
20 9999 20 3
20 2.5 9999 20
4 20 20 9999
DEMAND_SECTION
1 0
2 1
3 1
4 1
DEPOT_SECTION
1
-1
EOF
"""
