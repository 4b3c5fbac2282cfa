"""Seconds for scikit-rf to read a Touchstone file, and a weighted sum of what it read."""
import json
import sys
import time

import numpy

numpy.complex = complex  # scikit-rf 0.15 still uses this alias, which NumPy has dropped
import skrf

times = []
for _ in range(4):
    start = time.perf_counter()
    network = skrf.Network(sys.argv[1])
    times.append(time.perf_counter() - start)
parts = numpy.stack([network.s.real, network.s.imag], -1).reshape(len(network.s), -1)
total = float((parts * numpy.arange(parts.shape[1])).sum())
print(json.dumps({"seconds": float(numpy.median(times[1:])), "version": skrf.__version__, "sum": total}))
