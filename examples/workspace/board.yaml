# How the switch board is wired to the prototype: here an Arduino with the StandardFirmata sketch.
# Take the truth table from the switch's data sheet. To see what each state puts out, with nothing connected:
#   modalbench run plan.yaml --bench bench.yaml --dry-run
driver: firmata
settling: 10 ms # after switching, before the sweep

controls:
  # A bare GaAs switch has two complementary lines. Levels that this table lacks are never commanded.
  band:
    pins: [2, 3] # V1, V2
    truthTable:
      low: [1, 0]
      high: [0, 1]
    safe: low # before and after a run, and after a fault
