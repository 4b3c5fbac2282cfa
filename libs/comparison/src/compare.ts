import type { StoredRun } from '#lib/bench';
import { warnOnce } from '#lib/core';
import { buildFieldModel, predictState, requirePorts, type Design, type SolveOptions } from '#lib/design';
import type { FieldModel } from '#lib/mom';
import { renormalise } from '#lib/network';
import { alignSweeps, commonGrid, type AlignedSweep } from './alignment.js';
import type { Comparison, StateComparison } from './comparison.js';
import { correlationFindings } from './diagnosis/correlation-findings.js';
import { gradeFit, parameterFindings, poorFit } from './diagnosis/fit-findings.js';
import { limitFindings } from './diagnosis/limit-findings.js';
import { checkSweeps } from './diagnosis/sweep-checks.js';
import { gravestFirst, type Finding } from './findings.js';
import { infer, type Inference } from './inference.js';
import { overallOutcome, type Measurement } from './measurement.js';
import { undrivenPorts } from './port-figures.js';
import { measurementOfRun } from './run-measurement.js';
import { compareState } from './state-comparison.js';

export interface CompareOptions extends SolveOptions {
  /** Fit the design's free parameters, seek faults with the model, and tell the measurement in modes. */
  readonly fit?: boolean;
}

/** Points over all states. A prediction takes about a kilobyte a point. */
const MOST_KEPT_POINTS = 100_000;
const DEAD_KINDS = ['open port', 'shorted port', 'dead port'];

/** It fits unless told not to. */
export async function compareRun(run: StoredRun, design: Design, options?: CompareOptions): Promise<Comparison> {
  return compareMeasurement(measurementOfRun(run, design), design, { ...options, fit: options?.fit ?? true });
}

/** Solves the design at the measured frequencies. Whatever is wrong with the files is found before the solving. */
export async function compareMeasurement(
  measurement: Measurement,
  design: Design,
  options: CompareOptions = {},
): Promise<Comparison> {
  requirePorts(design);
  const { manifest, criteria } = measurement;
  const warnings: string[] = [];
  const warn = warnOnce((message) => {
    warnings.push(message);
    options.warn?.(message);
  });
  for (const message of measurement.warnings) warn(message);
  const sweeps = alignSweeps(measurement.states, design, warn);
  const frequencies = commonGrid(sweeps, design);
  const sample = measurement.states.map(({ name, positions }, at) => ({
    name,
    positions,
    network: sweeps[at].compared,
    undriven: undrivenPorts(sweeps[at].compared),
  }));

  let checked: Finding[] | undefined;
  const check = (fields: FieldModel): Finding[] => (checked ??= checkData(measurement, sweeps, design, fields));
  const isUsable = (fields: FieldModel): boolean =>
    check(fields).every(({ kind }) => !DEAD_KINDS.includes(kind) && kind !== 'not passive');
  const inference = options.fit ? await infer(design, sample, frequencies, isUsable, { ...options, warn }) : undefined;
  const fields = inference?.fields ?? (await buildFieldModel(design, { ...options, frequencies, warn }));
  const fit = inference?.fit.parameters.length ? inference.fit : undefined;

  const portNames = design.ports.map(({ name }) => name);
  const models = {
    design,
    fields,
    best: inference?.solved ?? { design, fields },
    predictionErrors: fit?.predictionErrors,
    deadPorts: check(fields).flatMap(({ kind, subjects }) =>
      DEAD_KINDS.includes(kind) ? portNames.indexOf(subjects[0]) : [],
    ),
    keepPredictions: sample.length * frequencies.length <= MOST_KEPT_POINTS,
  };
  const states = measurement.states.map((state, at) => compareState(state, sweeps[at], models, criteria));
  const learnt = inference && conclude(inference, states);
  return {
    design,
    unknowns: fields.unknowns,
    frequencies,
    origin: states.some(({ origin }) => origin === 'emulated') ? 'emulated' : 'measured',
    verdict: overallOutcome(states, criteria),
    criteria,
    manifest,
    states,
    fit: learnt?.fit,
    modal: inference?.feedback,
    diagnosed: inference !== undefined,
    findings: gravestFirst([...check(fields), ...limitFindings(states, portNames), ...(learnt?.findings ?? [])]),
    warnings,
  };
}

function checkData(
  { states }: Measurement,
  sweeps: readonly AlignedSweep[],
  design: Design,
  fields: FieldModel,
): Finding[] {
  const references = design.ports.map(({ reference }) => reference);
  const checked = states.map(({ name, positions, repeats }, at) => ({
    name,
    network: sweeps[at].whole,
    repeats: repeats?.map((repeat) => renormalise(repeat, references)),
    expected: () => predictState(design, fields, positions).network,
  }));
  return checkSweeps(
    checked,
    design.ports.map(({ name }) => name),
  );
}

function conclude(
  { fit, sound, findings }: Inference,
  states: readonly StateComparison[],
): Pick<Comparison, 'fit' | 'findings'> {
  const errors = states.map((state) => (state.inferred ?? state).rmsError);
  const worst = errors.reduce((a, b) => Math.max(a, b));
  const quality = gradeFit(worst);
  const doubts = sound && quality === 'poor' ? [poorFit(states[errors.indexOf(worst)].name, worst, sound)] : [];
  const portNames = fit.design.ports.map(({ name }) => name);
  const correlations = sound && quality !== 'poor' ? correlationFindings(states, portNames) : [];
  return {
    fit:
      fit.parameters.length > 0
        ? { design: fit.design, parameters: fit.parameters, rmsError: worst, quality }
        : undefined,
    // A fault pushes parameters about, and no change to their ranges would help.
    findings: [...doubts, ...findings, ...(sound ? parameterFindings(fit.parameters) : []), ...correlations],
  };
}
