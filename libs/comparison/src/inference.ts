import { InputError, type Warn } from '#lib/core';
import { meshDesign, type Design, type MeshedOptions, type SolveOptions } from '#lib/design';
import type { FieldModel } from '#lib/mom';
import type { SolvedDesign } from './band-figures.js';
import { diagnose } from './diagnosis/diagnose.js';
import { designAdvice } from './diagnosis/fit-findings.js';
import type { Finding } from './findings.js';
import { AntennaTable } from './fitting/antenna-table.js';
import type { AsBuilt } from './fitting/as-built.js';
import { fitDesign, type Fit } from './fitting/fit.js';
import { pauseFor } from './fitting/pause.js';
import { spreadOver, type Sample } from './fitting/sample.js';
import type { ModalFeedback } from './modal/feedback.js';
import { compareAdmittances } from './modal/measured-admittance.js';
import { solveModalModel, type ModalModel } from './modal/modal-model.js';
import { findModeMoves, freeModes, modeFindings } from './modal/mode-moves.js';

/** All that is learnt by fitting the design to the measurement. */
export interface Inference {
  /** Of the design as written. */
  readonly fields: FieldModel;
  readonly fit: Fit;
  readonly solved: SolvedDesign;
  readonly feedback?: ModalFeedback;
  /** The best that a prototype without a fault can do. Absent if it has one. */
  readonly sound?: AsBuilt;
  readonly findings: readonly Finding[];
}

const MOST_MODAL_POINTS = 241;
const MOST_STATES_FOR_ADMITTANCE = 16;
/** With its modes free, the model must fit this well before they are said to have moved. */
const MOST_ERROR_FOR_MOVES = 0.05;

/** `isUsable` is false where the data has shown a fault already, since a search would only find its shadows. */
export async function infer(
  design: Design,
  sample: Sample,
  frequencies: readonly number[],
  isUsable: (fields: FieldModel) => boolean,
  options: SolveOptions & { readonly warn: Warn },
): Promise<Inference> {
  const meshed = { ...options, structure: design.antenna ? undefined : meshDesign(design, options) };
  const table = await AntennaTable.solve(design, frequencies, meshed);
  const fields = await table.fieldModel(design, frequencies);
  const pause = pauseFor(options.signal);
  options.onProgress?.('Fitting the design to the measurement.');
  const fit = await fitDesign(table, sample, pause);
  const modal = await modesIfPossible(fit.design, spreadOver(frequencies, MOST_MODAL_POINTS), meshed);

  const freed = modal && isUsable(fields) ? freeModes(fit, modal) : undefined;
  const faults = isUsable(fields) ? await diagnose(fit.asBuilt, freed, sample, pause) : undefined;
  const sound = faults?.length === 0 ? (freed ?? fit.asBuilt) : undefined;
  const moves = sound && freed && freed.rmsError < MOST_ERROR_FOR_MOVES ? findModeMoves(fit, freed) : [];
  return {
    fields,
    fit,
    solved: { design: fit.design, fields: await table.fieldModel(fit.design, frequencies), modal },
    feedback: modal && {
      frequencies: modal.frequencies,
      modes: modal.modes.map(({ name, resonances }) => ({ name, resonances })),
      admittances: compareAdmittances(fit.design, modal, spreadOver(sample, MOST_STATES_FOR_ADMITTANCE)),
      moves,
    },
    sound,
    findings: [
      ...(faults ?? []),
      ...(sound ? designAdvice(fit.asBuilt) : []),
      ...modeFindings(moves, fit.design.frequencyScale.value / design.frequencyScale.value),
    ],
  };
}

async function modesIfPossible(
  design: Design,
  frequencies: readonly number[],
  options: MeshedOptions,
): Promise<ModalModel | undefined> {
  if (design.antenna) return undefined;
  options.onProgress?.('Finding the modes.');
  try {
    return await solveModalModel(design, frequencies, { ...options, onProgress: undefined });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    options.warn?.(`The modes are left out. ${error.message}`);
    return undefined;
  }
}
