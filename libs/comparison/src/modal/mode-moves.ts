import { formatQuantity } from '#lib/core';
import { add, complex, ComplexMatrix, divide, multiply, scale, subtract, type Complex } from '#lib/numerics';
import { percent, type Finding } from '../findings.js';
import { around, JUDGING, settle, type AsBuilt } from '../fitting/as-built.js';
import type { Fit } from '../fitting/fit.js';
import { posteriorOf, STANDARD_DEVIATIONS_IN_95_PERCENT } from '../fitting/uncertainty.js';
import type { AntennaUnknown } from '../fitting/unknowns.js';
import type { GapMode, ModalModel } from './modal-model.js';

/** A relative change, and its standard uncertainty. */
export interface Change {
  readonly change: number;
  readonly sigma: number;
}

/** How a mode of the prototype differs from that of the fitted design. */
export interface ModeMove {
  readonly name: string;
  /** Hz, in the fitted design; absent if it has none in the sweep. */
  readonly resonance?: number;
  /** Of its whole curve of λ along the frequency axis. */
  readonly frequency: Change;
  /** Of its current through the gaps. */
  readonly coupling: Change;
}

const SPREADS = { frequency: 0.04, coupling: 0.15 };
/** A move is named beyond these, and beyond three standard deviations. */
const NOTABLE = { frequency: 0.005, coupling: 0.04 };
const SLIGHT_SCALE = 0.03;

/** The model as built, with the resonance and the coupling of some modes free too. Those unknowns come last, two for each. */
export interface FreedModes extends AsBuilt {
  readonly modes: readonly GapMode[];
}

/** A mode is freed if it has this share of the gaps' conductance, on average or of its peak. */
const CARRYING_SHARE = 0.05;
const MOST_FREED = 8;

export function freeModes({ design, asBuilt }: Fit, model: ModalModel): FreedModes {
  const { unknowns, sample } = asBuilt.model;
  const modes = carryingModes(model);
  const own = modes.flatMap((mode) =>
    modeUnknowns(
      mode,
      model.frequencies.map((frequency) => frequency / design.frequencyScale.value),
    ),
  );
  // A gap's factor would hide a change of coupling, so it is held.
  const held = unknowns.map((unknown) =>
    unknown.kind === 'antenna' && unknown.scalesGap ? { ...unknown, spread: 1e-4 } : unknown,
  );
  const start = asBuilt.point.map((coordinate, at) => (held[at] === unknowns[at] ? coordinate : 0));
  return { ...settle(asBuilt.model.on(sample, [...held, ...own]), [...start, ...own.map(() => 0)]), modes };
}

function carryingModes({ admittance, modes }: ModalModel): GapMode[] {
  const conductance = (matrix: ComplexMatrix | null): number =>
    Array.from({ length: matrix?.rows ?? 0 }, (_, gap) => matrix?.get(gap, gap).re ?? 0).reduce(
      (sum, value) => sum + value,
      0,
    );
  const whole = admittance.map(conductance);
  const shares = modes.map(({ admittances }) => {
    const own = admittances.map(conductance);
    const mean = own.reduce((sum, value, point) => sum + value / whole[point], 0) / own.length;
    return admittances.filter(Boolean).length > 1 ? Math.max(mean, Math.max(...own) / Math.max(...whole)) : 0;
  });
  const least = Math.max(CARRYING_SHARE, shares.toSorted((a, b) => b - a)[MOST_FREED - 1] ?? 0);
  return modes.filter((_, at) => shares[at] >= least);
}

export function findModeMoves(
  { design, asBuilt, evenSample }: Fit,
  { model, point: start, modes }: FreedModes,
): ModeMove[] {
  const { unknowns } = asBuilt.model;
  const fittedScale = design.frequencyScale.value;
  // A mode that the ports hardly see would otherwise move by per cents to absorb an error of the mesh far below the noise.
  const { point, covariance } = posteriorOf(model.on(evenSample), start, JUDGING.floor);
  const scaleAt = (where: readonly number[]): number =>
    Math.log(asBuilt.model.buildAt(where.slice(0, unknowns.length)).frequencyScale / fittedScale);
  const ofScale = point.map((coordinate, at) => (scaleAt(point.with(at, coordinate - 1e-6)) - scaleAt(point)) / -1e-6);
  const changeOf = (logarithm: number, gradient: readonly number[]): Change => ({
    change: Math.expm1(logarithm),
    sigma: Math.sqrt(
      gradient.reduce(
        (sum, first, row) =>
          gradient.reduce((inner, second, column) => inner + first * second * covariance[row][column], sum),
        0,
      ),
    ),
  });
  return modes.map(({ name, resonances }, mode) => {
    const at = unknowns.length + 2 * mode;
    return {
      name,
      resonance: resonances.at(0),
      frequency: changeOf(scaleAt(point) + point[at], ofScale.with(at, 1)),
      coupling: changeOf(
        point[at + 1],
        point.map((_, other) => Number(other === at + 1)),
      ),
    };
  });
}

/** Yₙ = N/(1 + jλ), where N and λ are smooth. `frequencies` are those of the bare metal. */
function modeUnknowns({ eigenvalues, admittances }: GapMode, frequencies: readonly number[]): AntennaUnknown[] {
  const known = frequencies.flatMap((frequency, point) => {
    const [eigenvalue, admittance] = [eigenvalues[point], admittances[point]];
    return eigenvalue === null || admittance === null
      ? []
      : [{ frequency, denominator: complex(1, eigenvalue), admittance }];
  });
  const between = <Value>(
    frequency: number,
    mix: (below: (typeof known)[number], above: (typeof known)[number], share: number) => Value,
  ): Value => {
    const found = known.findIndex((each) => each.frequency >= frequency);
    const above = found < 0 ? known.length - 1 : Math.max(found, 1);
    const [low, high] = [known[above - 1], known[above]];
    return mix(low, high, (frequency - low.frequency) / (high.frequency - low.frequency));
  };
  const blend = (a: Complex, b: Complex, share: number): Complex => add(scale(a, 1 - share), scale(b, share));
  const inverseAt = (frequency: number): Complex =>
    divide(
      complex(1),
      between(frequency, (low, high, share) => blend(low.denominator, high.denominator, share)),
    );
  const numeratorTimes = (factor: Complex, frequency: number, size: number): ComplexMatrix => {
    const isFollowed = frequency > 0.9 * known[0].frequency && frequency < 1.1 * known[known.length - 1].frequency;
    if (!isFollowed) return new ComplexMatrix(size, size);
    return between(frequency, (low, high, share) =>
      ComplexMatrix.from(size, size, (row, column) =>
        multiply(
          factor,
          blend(
            multiply(low.admittance.get(row, column), low.denominator),
            multiply(high.admittance.get(row, column), high.denominator),
            share,
          ),
        ),
      ),
    );
  };
  return [
    {
      kind: 'antenna',
      ...around(SPREADS.frequency, 0.25),
      change: (shift, { rows }, frequency) =>
        numeratorTimes(subtract(inverseAt(frequency / Math.exp(shift)), inverseAt(frequency)), frequency, rows),
    },
    {
      kind: 'antenna',
      ...around(SPREADS.coupling),
      change: (growth, { rows }, frequency) =>
        numeratorTimes(scale(inverseAt(frequency), Math.expm1(2 * growth)), frequency, rows),
    },
  ];
}

/** `rescaled` is the fitted frequency scale over the design's own. */
export function modeFindings(moves: readonly ModeMove[], rescaled: number): Finding[] {
  const isNotable = ({ change, sigma }: Change, least: number): boolean =>
    Math.abs(change) > Math.max(least, 3 * sigma);
  const amount = ({ change, sigma }: Change): string =>
    `${percent(Math.abs(change))} ± ${percent(Math.ceil(1000 * STANDARD_DEVIATIONS_IN_95_PERCENT * sigma) / 1000)}`;
  return moves.flatMap(({ name, resonance, frequency, coupling }): Finding[] => {
    const clauses: string[] = [];
    // A slight scale may have absorbed the parts' tolerances, and a mode that only undoes it has not moved.
    const fromDesign = { ...frequency, change: (1 + frequency.change) * rescaled - 1 };
    const undoesScale = Math.abs(rescaled - 1) < SLIGHT_SCALE && !isNotable(fromDesign, NOTABLE.frequency);
    if (resonance !== undefined && isNotable(frequency, NOTABLE.frequency) && !undoesScale) {
      const [moved, designed] = [resonance * (1 + frequency.change), resonance].map((value) =>
        formatQuantity(value, 'Hz', 4),
      );
      clauses.push(
        `resonates at ${moved} and not at ${designed}, which is ${amount(frequency)} ${frequency.change < 0 ? 'lower' : 'higher'}`,
      );
    }
    if (isNotable(coupling, NOTABLE.coupling))
      clauses.push(
        `couples to the gaps ${amount(coupling)} ${coupling.change < 0 ? 'less' : 'more'} than in the model`,
      );
    return clauses.length > 0
      ? [{ kind: 'mode moved', severity: 'note', text: `Mode ${name} ${clauses.join(', and ')}.`, subjects: [name] }]
      : [];
  });
}
