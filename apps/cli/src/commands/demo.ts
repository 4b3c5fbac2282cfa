import type { Command } from 'commander';
import { packagedFile } from '#lib/core';
import { addRunOptions, runPlan, type RunFlags } from '../run-plan.js';

export function registerDemo(program: Command): void {
  const command = program
    .command('demo')
    .description('run a two-port, three-band terminal on the virtual bench')
    .addHelpText('after', '\nExample:\n  modalbench demo --out runs');
  addRunOptions(command).action((flags: RunFlags) =>
    runPlan(packagedFile('examples/terminal/plan.yaml'), packagedFile('examples/terminal/bench.yaml'), flags),
  );
}
