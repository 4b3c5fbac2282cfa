const [GROWTH, MOST_FACTOR] = [3, 27];

/** The time allowed for a sweep. It grows whenever one overruns, for the analyser that is slower than expected. */
export class Patience {
  private factor = 1;

  allow(seconds: number): number {
    return this.factor * seconds;
  }

  /** Whether a wait that began at `began`, on the clock of `performance.now()`, used up the `seconds` allowed. */
  noteWait(began: number, seconds: number): boolean {
    // A timer can fire a little early.
    const overran = (performance.now() - began) / 1000 > 0.99 * seconds;
    if (overran) this.factor = Math.min(GROWTH * this.factor, MOST_FACTOR);
    return overran;
  }
}
