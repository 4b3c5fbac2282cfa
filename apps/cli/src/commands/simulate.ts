import { resolve } from 'node:path';
import type { Command } from 'commander';
import { BEST_MATCH_HEADINGS, bestMatchCells } from '../best-match-columns.js';
import { withShippedExamples } from '../shipped-examples.js';
import { addSolverOptions, solveOptionsFrom, type SolverFlags } from '../solver-options.js';
import { formatTable, printResult, warn } from '../terminal.js';

interface Flags extends SolverFlags {
  readonly out: string;
  readonly json?: boolean;
}

export function registerSimulate(program: Command): void {
  const command = program
    .command('simulate')
    .description('S-parameters, efficiency and ECC of every state of a design')
    .argument('<design>', 'the design file')
    .requiredOption('--out <folder>', 'where STATE.sNp goes')
    .option('--json', 'print efficiency and ECC at every point, as JSON');
  addSolverOptions(command)
    .addHelpText(
      'after',
      withShippedExamples('\nExample:\n  modalbench simulate examples/monopoles/design.yaml --out simulated'),
    )
    .action(simulate);
}

async function simulate(file: string, flags: Flags): Promise<void> {
  const { buildFieldModel, checkSimulationSize, loadDesign, writeSimulation } = await import('#lib/design');
  const design = await loadDesign(file, { warn });
  checkSimulationSize(design);
  const model = await buildFieldModel(design, solveOptionsFrom(flags));
  const states = await writeSimulation(design, model, resolve(flags.out));

  const { unknowns, frequencies } = model;
  const ports = design.ports.map(({ name }) => name);
  printResult(
    flags.json,
    { source: 'simulated', unknowns, frequencies, ports, states: Object.fromEntries(states) },
    () => {
      const rows = [...states].flatMap(([state, { bestMatch }]) =>
        bestMatch.map((match, port) => [state, ports[port], ...bestMatchCells(match)]),
      );
      const table = formatTable([['State', 'Port', ...BEST_MATCH_HEADINGS], ...rows]);
      return `${design.name}: simulated with ${unknowns} unknowns\n\n${table}\n\nTouchstone files: ${resolve(flags.out)}`;
    },
  );
}
