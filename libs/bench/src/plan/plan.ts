import { parse } from 'node:path';
import { checkSweepSize } from '#lib/calibration';
import { InputError, parseYaml, pathFrom, readInputBytes, readInputText, refuseBeyond, truthOf } from '#lib/core';
import type { Place, Warn, YamlFile } from '#lib/core';
import { loadDesign, requirePorts, type Design } from '#lib/design';
import type { SweepSettings } from '#lib/instruments';
import { linearGrid } from '#lib/numerics';
import { formatRange, isInside, type Band } from '../bands.js';
import { checkNames } from '../check-names.js';
import type { Limit } from '../verdicts.js';
import { resolveBands } from './plan-bands.js';
import { resolveLimits } from './plan-limits.js';
import { planSchema, type PlanSource } from './plan-schema.js';

/** Some 40 GB of Touchstone files. */
const MOST_RUN_VALUES = 1e9;

/** What to measure and how to judge it, checked against its design. */
export interface Plan {
  readonly file: string;
  readonly name: string;
  readonly design: Design;
  /** In the order of measurement. */
  readonly states: Design['states'];
  /** Measured a second time after the last, so that drift shows. */
  readonly repeats: Design['states'];
  /** Swept again under a Wheeler cap, last of all. Without `bands`, each state is evaluated in its own. */
  readonly wheelerCap?: { readonly states: Design['states']; readonly bands?: readonly string[] };
  readonly sweep: SweepSettings;
  readonly bands: readonly Band[];
  readonly limits: readonly Limit[];
}

export async function loadPlan(file: string, warn: Warn): Promise<Plan> {
  const source = parseYaml(await readInputText(file), file, planSchema);
  const designFile = pathFrom(file, source.value.design);
  // Read here first, so that a missing design is blamed on the plan's line.
  await readInputBytes(designFile, source.placeOf(['design']));
  const design = await loadDesign(designFile, { warn });
  requirePorts(design);

  const states = statesNamed(source.value.states, design.states, 'The design has no state', (at) =>
    source.placeOf(['states', at]),
  );
  const repeats = resolveRepeats(source, states);
  const sweep = resolveSweep(source, design, warn);
  const bands = resolveBands(source, linearGrid(sweep.start, sweep.stop, sweep.points));
  const names = (items: readonly { name: string }[]): string[] => items.map(({ name }) => name);
  const limits = resolveLimits(source, { bands: names(bands), states: names(states), ports: names(design.ports) });
  const wheelerCap = resolveWheelerCap(source, states, names(bands));
  const [sweeps, ports] = [states.length + repeats.length + (wheelerCap?.states.length ?? 0), design.ports.length];
  const product = `S-parameters in the run (${sweeps} sweeps × ${ports}² ports × ${sweep.points} points)`;
  refuseBeyond(MOST_RUN_VALUES, sweeps * ports ** 2 * sweep.points, product, source.placeOf(['sweep']));
  const used = new Set([...limits.map(({ band }) => band), ...(wheelerCap?.bands ?? [])]);
  for (const { name } of bands) {
    if (!used.has(name)) warn(`No limit applies to band "${name}", so it is not judged.`);
  }
  return {
    file,
    name: source.value.name ?? parse(file).name,
    design,
    states,
    repeats,
    wheelerCap,
    sweep,
    bands,
    limits,
  };
}

/** Those of `states` that are named, in the order of the names. Without names, all. */
function statesNamed(
  names: readonly string[] | undefined,
  states: Design['states'],
  lacks: string,
  placeOf: (index: number) => Place,
): Design['states'] {
  if (names === undefined) return states;
  const byName = new Map(states.map((state) => [state.name, state]));
  checkNames(names, [...byName.keys()], lacks, placeOf);
  return names.flatMap((name) => byName.get(name) ?? []);
}

function resolveRepeats(source: YamlFile<PlanSource>, states: Design['states']): Design['states'] {
  const typed = source.value.repeat;
  // "yes" passes for a name, until it turns out that no state has it.
  const word =
    Array.isArray(typed) && typed.length === 1 && !states.some(({ name }) => name === typed[0]) ? typed[0] : '';
  const repeat = truthOf(word) ?? typed;
  if (typeof repeat === 'boolean') return repeat ? states.slice(0, 1) : [];
  return statesNamed(repeat, states, 'The plan measures no state', (at) => source.placeOf(['repeat', at]));
}

function resolveWheelerCap(
  source: YamlFile<PlanSource>,
  states: Design['states'],
  known: readonly string[],
): Plan['wheelerCap'] {
  const { wheelerCap } = source.value;
  if (wheelerCap === false) return undefined;
  const { states: names, bands } = wheelerCap === true ? {} : wheelerCap;
  const placeIn = (key: string) => (at: number) => source.placeOf(['wheelerCap', key, at]);
  checkNames(bands ?? [], known, 'The plan has no band', placeIn('bands'));
  return { states: statesNamed(names, states, 'The plan measures no state', placeIn('states')), bands };
}

function resolveSweep(source: YamlFile<PlanSource>, { frequencies, ports }: Design, warn: Warn): SweepSettings {
  const designed = { start: frequencies[0], stop: frequencies[frequencies.length - 1] };
  const { start = designed.start, stop = designed.stop, points = frequencies.length, ...rest } = source.value.sweep;
  const place = source.placeOf(['sweep']);
  checkSweepSize(ports.length, points, place);
  const range = formatRange({ start, stop });
  if (points > 1 && stop - start < points - 1) {
    throw new InputError(`The sweep, ${range}, must rise by at least 1 Hz a point.`, place);
  }
  if (points === 1 && start !== stop) throw new InputError(`The sweep, ${range}, needs more than one point.`, place);

  const simulated = linearGrid(start, stop, points).filter((frequency) => isInside(designed, frequency)).length;
  const designRange = `the design's frequencies, ${formatRange(designed)}`;
  if (simulated === 0) throw new InputError(`No point of the sweep, ${range}, lies within ${designRange}.`, place);
  if (simulated < points) warn(`The sweep reaches beyond ${designRange}, and is compared within them only.`);
  return { start, stop, points, ...rest };
}
