export * from './bands.js';
export * from './calibrating/calibrate-bench.js';
export {
  CALIBRATION_FILE,
  RECIPE_FILE,
  type CalibrationOptions,
  type PreparedProcedure,
} from './calibrating/session.js';
export * from './catalogue/catalogue.js';
export * from './catalogue/run-summary.js';
export * from './correction/correct-again.js';
export { checkCorrection, correctorFor, needsUncorrected } from './correction/corrector.js';
export { loadCorrection, type HostCorrection } from './correction/host-correction.js';
export * from './correction/run-calibration.js';
export * from './locks/bench-lock.js';
export { takeProcessLock } from './locks/process-lock.js';
export * from './locks/run-lock.js';
export * from './lte-bands.js';
export { planSchema } from './plan/plan-schema.js';
export * from './plan/plan.js';
export * from './prototype-serial.js';
export * from './run-folder/claim-folder.js';
export { copyInputs, type InputCopy } from './run-folder/input-copies.js';
export * from './run-folder/manifest.js';
export * from './run-folder/read-run.js';
export { readResumable } from './run-folder/resume-checks.js';
export { completeRun } from './run-folder/resume-writing.js';
export { EMULATED_COMMENT, sweepsOf } from './run-folder/run-writer.js';
export { formatTraffic } from './run-folder/transcript.js';
export * from './sequence/connected-bench.js';
export type { Traffic } from './sequence/connected-boards.js';
export * from './sequence/dry-run.js';
export * from './sequence/examine-bench.js';
export type { RunInputs } from './sequence/first-manifest.js';
export type { BenchOperator, Hookup, HookupInstruction } from './sequence/hookup.js';
export * from './sequence/measure-plan.js';
export * from './sequence/pending-sweeps.js';
export type { Retry } from './sequence/retrying.js';
export * from './sequence/set-switches.js';
export * from './sequence/stream-of.js';
export * from './setup/bench-file.js';
export { benchSchema } from './setup/bench-schema.js';
export * from './setup/bench.js';
export { loadBoardDescription, type BoardDescription } from './setup/boards/board-description.js';
export { boardSchema } from './setup/boards/board-schema.js';
export type { Procedure } from './setup/correction-setup.js';
export * from './verdicts.js';
