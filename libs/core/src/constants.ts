/** m/s, exact. */
export const SPEED_OF_LIGHT = 299_792_458;

/** Ω, CODATA 2018. */
export const FREE_SPACE_IMPEDANCE = 376.730313668;

/** Hz. In a file that names no unit, a lower frequency has more likely lost its own. */
export const LOWEST_PLAUSIBLE_FREQUENCY = 1e5;

/** s: kilometres of cable. A longer delay is a number that lacks its unit. */
export const LONGEST_DELAY = 1e-5;

/** rad/m in free space, for a frequency in Hz. */
export function wavenumberAt(frequency: number): number {
  return (2 * Math.PI * frequency) / SPEED_OF_LIGHT;
}
