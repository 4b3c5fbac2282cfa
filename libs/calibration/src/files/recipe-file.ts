import { InputError, parseYaml, pathFrom, readInputText, warnOnce, withPlace, type Place, type Warn } from '#lib/core';
import { fixedResistances, readNetwork, type Network } from '#lib/network';
import type { Calibration } from '../calibration.js';
import { solveCalibration, type Provenance } from '../solve.js';
import type { MeasuredStandards, Standard } from '../standards.js';
import { verifyCalibration, type VerificationStandard } from '../verification.js';
import { kitFile, readKit } from './kit-file.js';
import { resolveDefinition } from './recipe-definitions.js';
import { rawOn, standardsOfEntry, type EntryContext } from './recipe-entries.js';
import { recipeSchema, type RecipeFields } from './recipe-schema.js';

interface Recipe extends MeasuredStandards {
  readonly provenance: Provenance;
  readonly verification: readonly VerificationStandard[];
}

async function readRecipe(file: string, warn: Warn): Promise<Recipe> {
  const yaml = parseYaml(await readInputText(file), file, recipeSchema);
  const fields = yaml.value;
  const { method, measuredAt, analyser, sweep } = fields;
  const at = async <Result>(path: PropertyKey[], work: (place: Place) => Promise<Result>): Promise<Result> => {
    const place = yaml.placeOf(path);
    return work(place).catch((error: unknown) =>
      withPlace(place, () => {
        throw error;
      }),
    );
  };
  const read = (written: string, place: Place): Promise<Network> => readNetwork(pathFrom(file, written), warn, place);

  const { kit: kitName, isolation } = fields;
  const kit =
    kitName === undefined
      ? undefined
      : await at(['kit'], async (place) => readKit(kitFile(kitName, file), warn, place));
  const ports = portsOf(fields);
  const context: EntryContext = { file, kit, warn, method, ports };
  const standards: Standard[] = [];
  for (const [index, entry] of fields.standards.entries()) {
    await at(['standards', index], async (place) => {
      standards.push(...(await standardsOfEntry(entry, await read(entry.raw, place), context, place)));
    });
  }
  if (isolation !== undefined) {
    await at(['isolation'], async (place) => {
      const raw = rawOn(ports, await read(isolation, place), isolation, ports);
      standards.push({ kind: 'isolation', name: isolation, place, ports, raw });
    });
  }
  for (const [key, name] of Object.entries(fields.switchTerms ?? {})) {
    await at(['switchTerms', key], async (place) => {
      const port = idlePort(key, ports);
      const raw = await read(name, place);
      if (raw.ports !== 1)
        throw new InputError(`A switch term is a one-port file, and ${name} has ${raw.ports} ports.`);
      standards.push({ kind: 'switch-term', name, place, ports: [port], raw });
    });
  }
  const verification: VerificationStandard[] = [];
  for (const [index, entry] of (fields.verification ?? []).entries()) {
    await at(['verification', index], async (place) => {
      const definition = await resolveDefinition(entry.definition, context, place);
      const on = entry.ports ?? ports;
      if (on.length !== definition.ports || !on.every((port) => ports.includes(port))) {
        throw new InputError(`Say on which ${definition.ports} of the calibrated ports ${entry.raw} was measured.`);
      }
      const raw = rawOn(on, await read(entry.raw, place), entry.raw, ports);
      verification.push({ name: entry.name ?? entry.raw, ports: on, raw, definition, tolerance: entry.tolerance });
    });
  }
  return {
    ...{ method, standards, verification },
    reference: fields.reference ?? kit?.reference ?? labelledReference(standards),
    provenance: { analyser, sweep, createdAt: measuredAt && new Date(measuredAt).toISOString() },
  };
}

/** Reads a recipe, solves it, and verifies the result with the standards that it lists for that. */
export async function solveRecipe(file: string, warn: Warn): Promise<Calibration> {
  const doubts: string[] = [];
  const doubt = warnOnce((message) => {
    doubts.push(message);
    warn(message);
  });
  const recipe = await readRecipe(file, doubt);
  return withPlace({ file }, () => {
    const solved = solveCalibration(recipe, recipe.provenance, warn);
    const verification = recipe.verification.map((standard) => verifyCalibration(solved, standard, warn));
    return { ...solved, warnings: [...doubts, ...solved.warnings], ...(verification.length > 0 && { verification }) };
  });
}

function portsOf({ method, standards }: RecipeFields): number[] {
  const named = [...new Set(standards.flatMap(({ ports = [] }) => ports))].sort((a, b) => a - b);
  if (method === 'sol') return named.length > 0 ? named : [1];
  return named.length < 2 && named.every((port) => port <= 2) ? [1, 2] : named;
}

/** The forward switch term belongs to the port that is idle while the first one drives. */
function idlePort(key: string, ports: readonly number[]): number {
  const direction = ['reverse', 'forward'].indexOf(key.toLowerCase());
  const port = direction >= 0 && ports.length <= 2 ? ports[Math.min(direction, ports.length - 1)] : Number(key);
  if (ports.includes(port)) return port;
  throw new InputError(
    'Write switchTerms: { forward: FILE, reverse: FILE } for two ports, or name each by its idle port, as ' +
      '{ 1: FILE, 2: FILE, 3: FILE }.',
  );
}

/** Raw data is ratios of waves, so its reference is only the analyser's label for its system impedance. */
function labelledReference(standards: readonly Standard[]): number {
  const labelled = standards.filter(({ kind }) => kind !== 'switch-term');
  const [reference] = fixedResistances(labelled[0].raw) ?? [NaN];
  const odd = labelled.find(({ raw }) => !fixedResistances(raw)?.every((resistance) => resistance === reference));
  if (odd === undefined) return reference;
  throw new InputError(
    `The raw files do not all have one reference: see ${odd.name}. Say which the result has, as reference: 50 ohm.`,
    odd.place,
  );
}
