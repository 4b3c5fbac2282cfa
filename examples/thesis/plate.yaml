# Sections 4.6.2, 5.3 and 5.6.1: a plate of 120 × 60 mm under a plane wave polarised along x and y.
#   modalbench modes examples/thesis/plate.yaml --plane-wave "0,0,45"
name: plate
units: mm
frequencies: { start: 1 GHz, stop: 5 GHz, points: 201 }
mesh: { maxEdge: 8 }

conductors:
  - polygon: [[-60, -30, 0], [60, -30, 0], [60, 30, 0], [-60, 30, 0]]
