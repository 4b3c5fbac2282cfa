import type { BandFigures, Comparison, StateComparison } from '#lib/comparison';
import type { Prediction } from '#lib/design';
import { modelSource } from '../wording.js';

const REPORT_FORMAT = 'modalbench-report';
const REPORT_VERSION = 1;

/** A comparison as JSON has it. Without `curves` it leaves out what each state has at each point. */
export function reportDocument(comparison: Comparison, curves: boolean = true): object {
  const { design, frequencies, origin, verdict, fit, modal, states, findings, warnings } = comparison;
  const parameters = design.parameters.map(({ name, unit, value }) => {
    const fitted = fit?.parameters.find((parameter) => parameter.name === name);
    const derived = fit?.design.parameters.find((parameter) => parameter.name === name)?.value;
    return [
      name,
      fitted
        ? { ...fitted, name: undefined, fitted: true }
        : { value: derived ?? value, sigma: null, unit, fitted: false },
    ] as const;
  });
  const pairs = (series: readonly ({ re: number; im: number } | null)[]): (number[] | null)[] =>
    series.map((value) => value && [value.re, value.im]);
  return {
    format: REPORT_FORMAT,
    version: REPORT_VERSION,
    verdict,
    emulated: origin === 'emulated',
    source: modelSource(comparison),
    findings,
    fit: fit ? { quality: fit.quality, rmsError: fit.rmsError } : null,
    parameters: Object.fromEntries(parameters),
    frequencies,
    states: Object.fromEntries(states.map((state) => [state.name, stateDocument(state, comparison, curves)])),
    modal: modal && {
      ...modal,
      admittances: modal.admittances.map(({ measured, model, remainder, modes, ...rest }) => ({
        ...rest,
        measured: pairs(measured),
        model: pairs(model),
        remainder: pairs(remainder),
        modes: Object.fromEntries(modes.map(({ name, admittances }) => [name, pairs(admittances)])),
      })),
    },
    warnings,
  };
}

function curvesOf({ totalEfficiency, radiationEfficiency, ecc }: Prediction): object {
  return { totalEfficiency, radiationEfficiency, ecc };
}

function stateDocument(state: StateComparison, comparison: Comparison, curves: boolean): object {
  const { file, comparedPoints, resonances, verdicts, inferred, bands } = state;
  const { rmsError, rmsMagnitudeError } = inferred ?? state;
  return {
    file,
    rmsError,
    rmsMagnitudeError,
    ...(inferred && { unfittedRmsError: state.rmsError, predictionError: inferred.predictionError ?? null }),
    comparedPoints,
    ...(curves && !comparison.againstReference && curvesOf(inferred?.prediction ?? state.simulated)),
    resonances,
    verdicts,
    bands: bands.map((band) => bandDocument(band, comparison)),
    wheelerCap: state.wheeler,
  };
}

function bandDocument(band: BandFigures, { design }: Comparison): object {
  return {
    ...band,
    ports: band.ports.map(({ budget, ...port }) => ({
      ...port,
      budget: {
        ...budget,
        components: Object.fromEntries(budget.components.map((share, at) => [design.components[at].name, share])),
      },
    })),
  };
}
