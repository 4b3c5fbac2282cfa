import { LIMITS, refuseBeyond, type Place } from '#lib/core';

/** Four ports at the longest sweep. The file of a larger calibration could not be read back. */
const MOST_SWEEP_VALUES = 16 * LIMITS.sweepPoints;

export function checkSweepSize(ports: number, points: number, place?: Place): void {
  refuseBeyond(
    MOST_SWEEP_VALUES,
    ports ** 2 * points,
    `S-parameters in a sweep (${ports}² ports × ${points} points)`,
    place,
  );
}
