# The antenna: its metal, the gaps in it, and the circuit on those gaps. This one has two monopoles at the ends of a
# board, and a switch at each feed that chooses the band. Replace it by yours, a part at a time, and check each step with
#   modalbench simulate design.yaml --out simulated
name: first antenna
units: mm # of every bare length below, and of mesh files
frequencies: { start: 1.5 GHz, stop: 2.9 GHz, points: 141 }
mesh: { maxEdge: 12 } # a tenth of the shortest wavelength; halve it to see whether the results move

# Used as $name. Those with a "fit" range are fitted to each measurement: give one to what you know least well.
parameters:
  monopole: 24.5
  coil: { value: 8.2 nH, fit: [5 nH, 12 nH] }
  capacitor: { value: 2.7 pF, fit: [1.5 pF, 5 pF] }
  delay1: { value: 150 ps, fit: [0 ps, 1 ns] }
  delay2: { value: 150 ps, fit: [0 ps, 1 ns] }

# Flat polygons, which are joined where they touch. A Gmsh or STL mesh is "- file: NAME".
conductors:
  - polygon: [[0, 0, 0], [80, 0, 0], [80, 40, 0], [0, 40, 0]]
  - polygon: [[0, 40, 0], [3, 40, 0], [3, 40 + $monopole, 0], [0, 40 + $monopole, 0]]
  - polygon: [[77, 40, 0], [80, 40, 0], [80, 40 + $monopole, 0], [77, 40 + $monopole, 0]]

# Cuts across the metal. Each is a node of the circuit, against "gnd".
gaps:
  feed1: { from: [0, 40, 0], to: [3, 40, 0], direction: [0, 1, 0] }
  feed2: { from: [77, 40, 0], to: [80, 40, 0], direction: [0, 1, 0] }

# What switches, and its positions. Every combination is a state: here "low" and "high".
controls:
  band: [low, high]

circuit:
  # From the calibrated plane to the switch.
  cable1: { type: line, nodes: [p1, in1], delay: $delay1 }
  switch1: &switch
    type: switch
    by: band
    common: in1
    throws: { low: low1, high: high1 }
    onResistance: 1.5 ohm
    offCapacitance: 80 fF
  L1: &coil { type: inductor, nodes: [low1, feed1], value: $coil, q: 40 }
  C1: &capacitor { type: capacitor, nodes: [high1, feed1], value: $capacitor, q: 150 }

  # "<<" takes the keys of the part that is named, and the others replace them.
  cable2: { type: line, nodes: [p2, in2], delay: $delay2 }
  switch2: { <<: *switch, common: in2, throws: { low: low2, high: high2 } }
  L2: { <<: *coil, nodes: [low2, feed2] }
  C2: { <<: *capacitor, nodes: [high2, feed2] }

# Where the analyser's cables go, in the order of its ports.
ports:
  P1: p1
  P2: p2
