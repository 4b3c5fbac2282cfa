import { linearGrid, Random } from '#lib/numerics';
import { alignCables, scanCable, type Cable } from './cables.js';
import { byCost, descend, LEAST_SQUARES, type Estimate, type Weighing } from './objective.js';
import type { Pause } from './pause.js';
import type { PrototypeModel } from './prototype-model.js';

const MAGNITUDES: Weighing = { ...LEAST_SQUARES, magnitudes: true };
/** 0.1 % of the squared error: enough to tell one minimum from another. */
const ROUGH_GAIN = 1e-3 * LEAST_SQUARES.count;
/** With an rms error this small, there is no better minimum to look for. */
const GOOD_ENOUGH = 0.01;
const RANDOM_STARTS = { drawn: 40, fewest: 2, most: 8 };
const VALUES_IN_A_SCAN = 9;
const MOST_RIVALS = 4;

/** The least-squares minima found over the whole of the fit ranges, best first. It draws the same numbers every time. */
export async function searchRanges(model: PrototypeModel, cables: readonly Cable[], pause: Pause): Promise<Estimate[]> {
  const minima: Estimate[] = [];
  const finish = (start: readonly number[]): void => {
    minima.push(descend(model, start, LEAST_SQUARES, 25, ROUGH_GAIN));
    minima.sort((a, b) => a.cost - b.cost);
  };
  const guess = model.unknowns.map(({ centre }) => centre);
  finish(alignCables(model, guess, cables));

  let tried = 0;
  for (const start of otherStarts(model, guess, cables)) {
    const agreeing = minima.filter(({ rmsError }) => rmsError < 1.02 * minima[0].rmsError).length;
    if (minima[0].rmsError < GOOD_ENOUGH || (agreeing >= 3 && tried >= 2 + RANDOM_STARTS.fewest)) break;
    await pause();
    finish(alignCables(model, descend(model, start(), MAGNITUDES, 10, ROUGH_GAIN).point, cables));
    tried++;
  }
  // Over a narrow band, a cable half a period longer fits nearly as well, once the other cables have followed it.
  for (const cable of cables) {
    await pause();
    const [best] = minima;
    const lengths = scanCable(model, best.point, cable, 'reflections');
    const distance = ({ coordinate }: { coordinate: number }): number =>
      Math.abs(coordinate - best.point[cable.unknown]);
    const present = lengths.reduce((a, b) => (distance(b) < distance(a) ? b : a));
    const rivals = lengths.filter((length) => length !== present && length.rmsError < 3 * best.rmsError + 0.1);
    for (const { coordinate } of rivals.slice(0, MOST_RIVALS))
      finish(
        alignCables(
          model,
          best.point.with(cable.unknown, coordinate),
          cables.filter((other) => other !== cable),
        ),
      );
  }
  return minima;
}

/** The guess; the best of each parameter's range in turn; then the best of many random points. All are judged by |S| alone. */
function otherStarts(
  model: PrototypeModel,
  guess: readonly number[],
  cables: readonly Cable[],
): (() => readonly number[])[] {
  const { unknowns } = model;
  const ranked = (points: readonly (readonly number[])[]): (readonly number[])[] =>
    byCost(model, MAGNITUDES, points).map(({ point }) => point);
  const others = [...unknowns.keys()].filter((at) => !cables.some(({ unknown }) => unknown === at));
  if (others.length === 0) return [];

  const scanned = (): readonly number[] =>
    others.reduce((point, at) => {
      const values = linearGrid(unknowns[at].lower, unknowns[at].upper, VALUES_IN_A_SCAN);
      return ranked([point, ...values.map((value) => point.with(at, value))])[0];
    }, guess);
  const random = new Random(1);
  const draw = (): number[] =>
    unknowns.map(({ lower, upper }, at) =>
      others.includes(at) ? lower + (upper - lower) * random.uniform() : guess[at],
    );
  let drawn: (readonly number[])[] | undefined;
  const randomStarts = Array.from({ length: RANDOM_STARTS.most }, (_, rank) => (): readonly number[] => {
    drawn ??= ranked(Array.from({ length: RANDOM_STARTS.drawn }, draw));
    return drawn[rank];
  });
  return [() => guess, scanned, ...randomStarts];
}
