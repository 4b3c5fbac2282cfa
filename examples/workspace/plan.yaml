# What to measure, and how to judge it.
#   modalbench run plan.yaml --bench bench.yaml
name: first antenna
design: design.yaml

# A narrower IF bandwidth lowers the noise and slows the sweep. GaAs switches compress at high power.
sweep: { start: 1.5 GHz, stop: 2.9 GHz, points: 141, ifBandwidth: 1 kHz, power: -10 dBm }

# Measures the first state again at the end, to show how far the bench drifted.
repeat: true

# LTE bands are known by their numbers. Name any others here.
bands:
  ISM: { start: 2.4 GHz, stop: 2.4835 GHz }

# The highest levels allowed. Leave "states" or "ports" out to mean all.
limits:
  - { states: low, bands: LTE 3, reflection: -6 dB, coupling: -10 dB }
  - { states: high, bands: [ISM, LTE 7], reflection: -6 dB, coupling: -10 dB }
