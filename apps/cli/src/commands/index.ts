import type { Command } from 'commander';
import { registerCal } from './cal.js';
import { registerCompare } from './compare.js';
import { registerConvert } from './convert.js';
import { registerDemo } from './demo.js';
import { registerDoctor } from './doctor.js';
import { registerEcc } from './ecc.js';
import { registerEmulate } from './emulate.js';
import { registerInit } from './init.js';
import { registerInspect } from './inspect.js';
import { registerMeasure } from './measure.js';
import { registerMimo } from './mimo.js';
import { registerMatch } from './match.js';
import { registerModes } from './modes.js';
import { registerReconstruct } from './reconstruct.js';
import { registerRun } from './run.js';
import { registerRuns } from './runs.js';
import { registerSchemas } from './schemas.js';
import { registerServe } from './serve.js';
import { registerPattern } from './pattern.js';
import { registerSimulate } from './simulate.js';
import { registerStudy } from './study.js';
import { registerSwitch } from './switch.js';
import { registerTune } from './tune.js';
import { registerWorker } from './worker.js';

/** In the order of the help page. Each command loads its libraries only when it runs. */
export const COMMANDS: readonly ((program: Command) => void)[] = [
  registerDemo,
  registerInit,
  registerServe,
  registerRun,
  registerRuns,
  registerMeasure,
  registerEmulate,
  registerDoctor,
  registerSwitch,
  registerCal,
  registerCompare,
  registerMimo,
  registerTune,
  registerSimulate,
  registerMatch,
  registerModes,
  registerPattern,
  registerReconstruct,
  registerEcc,
  registerStudy,
  registerWorker,
  registerInspect,
  registerConvert,
  registerSchemas,
];
