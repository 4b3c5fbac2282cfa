import { findExactDips, findMeasuredDips, type Dip } from './dips.js';

export interface ResonanceDip {
  /** Hz */
  readonly frequency: number;
  /** dB, at the lowest point of the sweep. */
  readonly level: number;
}

/** A dip of |Sii| on both sides, or on one side with the reason why it has no partner. */
export interface Resonance {
  readonly measured: ResonanceDip | null;
  readonly simulated: ResonanceDip | null;
  /** Hz, measured less simulated. */
  readonly shift: number | null;
  /** What the other side has near it: no like dip, several, one cut by the sweep's edge, or only a faint one. */
  readonly unpaired?: 'missing' | 'ambiguous' | 'edge' | 'faint';
}

/** In ln f, so about 20 %. Dips further apart are never called the same resonance. */
const MOST_SHIFT = 0.2;
/** Nor are dips whose depths, 1 − |S|, differ by more than this factor. */
const MOST_DEPTH_RATIO = 3.5;
/** A pair costs its shift, as a share of MOST_SHIFT; these are the costs of leaving a dip alone. */
const COST_ALONE = { clear: 1, faint: 0.3, edge: 0.3 };
/** A pair stands only if any other partner costs more by its own cost again, and by at least this. */
const LEAST_LEAD = 0.05;
/** A trace with more is a comb of ripple, in which any pairing is chance. */
const MOST_DIPS = 50;
const LEAST_MAGNITUDE = 1e-10;

/** The clear dips of two traces of |Sii| on one grid, by rising frequency, paired where that is beyond doubt. */
export function pairResonances(
  frequencies: readonly number[],
  measuredTrace: readonly number[],
  simulatedTrace: readonly number[],
): Resonance[] {
  const simulated = findExactDips(frequencies, simulatedTrace);
  const expected = simulated.filter(({ kind }) => kind !== 'edge').length;
  const measured = findMeasuredDips(frequencies, measuredTrace, expected);
  if (Math.max(measured.length, simulated.length) > MOST_DIPS) return [];

  const costs = measured.map((first) => simulated.map((second) => pairCost(first, second)));
  const regrets = regretsOf(measured, simulated, costs);
  /** The partners, on the other side, that no alignment rules out. */
  const candidates = (own: readonly number[], ownCosts: readonly number[]): number[] => {
    const best = own.findIndex((regret) => regret < 1e-9);
    const lead = Math.max(LEAST_LEAD, best < 0 ? 0 : ownCosts[best]);
    return own.flatMap((regret, other) => (regret < lead ? other : []));
  };
  const column = (table: number[][], at: number): number[] => table.map((row) => row[at]);
  const ofMeasured = measured.map((_, at) => candidates(regrets[at], costs[at]));
  const ofSimulated = simulated.map((_, at) => candidates(column(regrets, at), column(costs, at)));

  const resonances: Resonance[] = [];
  const paired = new Set<Dip>();
  measured.forEach((dip, at) => {
    if (dip.kind !== 'clear') return;
    const [other] = ofMeasured[at];
    const isMutual = ofMeasured[at].length === 1 && ofSimulated[other].length === 1 && ofSimulated[other][0] === at;
    if (isMutual && simulated[other].kind === 'clear' && regrets[at][other] < 1e-9) {
      paired.add(simulated[other]);
      resonances.push(pairOf(dip, simulated[other]));
    } else {
      resonances.push({
        measured: describe(dip),
        simulated: null,
        shift: null,
        unpaired: whyAlone(ofMeasured[at], simulated),
      });
    }
  });
  simulated.forEach((dip, at) => {
    if (dip.kind !== 'clear' || paired.has(dip)) return;
    resonances.push({
      measured: null,
      simulated: describe(dip),
      shift: null,
      unpaired: whyAlone(ofSimulated[at], measured),
    });
  });
  const place = (resonance: Resonance): number => (resonance.measured ?? resonance.simulated)?.frequency ?? 0;
  return resonances.sort((a, b) => place(a) - place(b));
}

/** Noise needs a wide fit, which a lopsided dip pulls aside. The same fit on the simulated dip shows by how much. */
function pairOf(measured: Dip, simulated: Dip): Resonance {
  const pull = (simulated.refit?.(measured.fitSteps ?? 0) ?? simulated.frequency) - simulated.frequency;
  const frequency = measured.frequency - pull;
  return {
    measured: describe({ ...measured, frequency }),
    simulated: describe(simulated),
    shift: frequency - simulated.frequency,
  };
}

function describe({ frequency, magnitude }: Dip): ResonanceDip {
  return { frequency, level: 20 * Math.log10(Math.max(magnitude, LEAST_MAGNITUDE)) };
}

function whyAlone(candidates: readonly number[], others: readonly Dip[]): Resonance['unpaired'] {
  if (candidates.length === 0) return 'missing';
  const { kind } = others[candidates[0]];
  return candidates.length > 1 || kind === 'clear' ? 'ambiguous' : kind;
}

function pairCost(first: Dip, second: Dip): number {
  const cost = Math.abs(Math.log(first.frequency / second.frequency)) / MOST_SHIFT;
  const depths = [first, second].map(({ magnitude }) => 1 - magnitude);
  // A dip at the edge may be of any depth beyond it.
  const isAlike =
    first.kind === 'edge' || second.kind === 'edge' || Math.max(...depths) <= MOST_DEPTH_RATIO * Math.min(...depths);
  return cost <= 1 && isAlike ? cost : Infinity;
}

/** For each pair, what the best order-keeping alignment through it costs beyond the best of all. */
function regretsOf(
  measured: readonly Dip[],
  simulated: readonly Dip[],
  costs: readonly (readonly number[])[],
): number[][] {
  const [rows, columns] = [measured.length, simulated.length];
  const before = alignmentCosts(measured, simulated, (row, column) => costs[row][column]);
  const after = alignmentCosts(
    measured.toReversed(),
    simulated.toReversed(),
    (row, column) => costs[rows - 1 - row][columns - 1 - column],
  );
  return costs.map((line, row) =>
    line.map(
      (cost, column) =>
        before[row][column] + cost + after[rows - 1 - row][columns - 1 - column] - before[rows][columns],
    ),
  );
}

/** Entry [i][j] is the least cost of aligning the first i dips of one side with the first j of the other. */
function alignmentCosts(
  first: readonly Dip[],
  second: readonly Dip[],
  cost: (row: number, column: number) => number,
): number[][] {
  const table = Array.from({ length: first.length + 1 }, () => Array<number>(second.length + 1).fill(0));
  for (let row = 0; row <= first.length; row++) {
    for (let column = row === 0 ? 1 : 0; column <= second.length; column++) {
      table[row][column] = Math.min(
        row > 0 ? table[row - 1][column] + COST_ALONE[first[row - 1].kind] : Infinity,
        column > 0 ? table[row][column - 1] + COST_ALONE[second[column - 1].kind] : Infinity,
        row > 0 && column > 0 ? table[row - 1][column - 1] + cost(row - 1, column - 1) : Infinity,
      );
    }
  }
  return table;
}
