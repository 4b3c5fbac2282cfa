import type { Command } from 'commander';
import { registerCalApply } from './cal-apply.js';
import { registerCalDeembed } from './cal-deembed.js';
import { registerCalRaw } from './cal-raw.js';
import { registerCalRun } from './cal-run.js';
import { registerCalSolve } from './cal-solve.js';

export function registerCal(program: Command): void {
  const cal = program
    .command('cal')
    .description('measure or solve a calibration, correct raw data, and remove fixtures')
    .addHelpText('after', '\nExample:\n  modalbench cal run plan.yaml --bench bench.yaml --kit ideal');
  registerCalRun(cal);
  registerCalSolve(cal);
  registerCalApply(cal);
  registerCalDeembed(cal);
  registerCalRaw(cal);
}
