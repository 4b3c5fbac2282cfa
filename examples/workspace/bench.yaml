# Where the instruments are. Check it with
#   modalbench doctor bench.yaml --plan plan.yaml
name: my bench

# Emulated instruments and an emulated prototype. For your own, remove this line and fill in the addresses below.
virtual: { seed: 1 }

# analyser:
#   resource: TCPIP::192.168.1.20::5025::SOCKET
#   ports: { P1: 1, P2: 2 } # the analyser's port for each port of the design

boards:
  main:
    description: board.yaml
    # path: COM3 # or /dev/ttyACM0

# Left out, the analyser's own calibration is used. This asks for the standards at the start of each run:
# calibration: { method: solt, kit: kit.yaml }
