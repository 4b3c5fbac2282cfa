import { stat } from 'node:fs/promises';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { BandFigure, RunFilter, RunPage, RunSummary } from '#lib/bench';
import { InputError } from '#lib/core';
import { wholeNumber } from '../arguments.js';
import { formatTable, printResult, warn } from '../terminal.js';

interface RunsFlags extends RunFilter {
  readonly measured?: boolean;
  readonly rebuild?: boolean;
  readonly json?: boolean;
}

const DEFAULT_FOLDER = 'measurements';

function day(typed: string): string {
  if (new Date(typed).toJSON()?.slice(0, 10) === typed) return typed;
  throw new InvalidArgumentError('Give a day such as 2026-03-31.');
}

export function registerRuns(program: Command): void {
  program
    .command('runs')
    .description('list the runs in a folder, the newest first')
    .argument('[folder]', 'that holds the run folders', DEFAULT_FOLDER)
    .option('--prototype <text>', 'a part of its serial')
    .option('--plan <text>', 'a part of its name')
    .addOption(new Option('--verdict <verdict>', 'only these').choices(['pass', 'fail', 'unjudged']))
    .option('--from <day>', 'in UTC, such as 2026-03-01', day)
    .option('--to <day>', 'the last day', day)
    .addOption(new Option('--emulated', 'only runs on emulators').conflicts('measured'))
    .option('--measured', 'only runs on hardware')
    .option('--limit <count>', 'how many to list (default: 50)', wholeNumber(1, 1e6))
    .option('--offset <count>', 'how many to pass over', wholeNumber(0, 1e9))
    .option('--rebuild', 'read every run folder afresh')
    .option('--json', 'print the runs with their figures, as JSON')
    .addHelpText('after', '\nExample:\n  modalbench runs --prototype B-07 --verdict fail')
    .action(list);
}

async function list(folder: string, flags: RunsFlags): Promise<void> {
  const { Catalogue, leastMarginOf } = await import('#lib/bench');
  let page: RunPage = { total: 0, runs: [], unreadable: [] };
  if ((await stat(folder).catch(() => undefined))?.isDirectory()) {
    const catalogue = await Catalogue.open(folder, flags);
    page = await catalogue
      .list({ ...flags, emulated: flags.measured ? false : flags.emulated })
      .finally(() => catalogue.close());
  } else if (folder !== DEFAULT_FOLDER) throw new InputError(`There is no folder ${folder}.`);
  for (const { cause } of page.unreadable) warn(cause);
  printResult(flags.json, page, () => {
    if (page.runs.length === 0) return `No run in ${folder} matches.`;
    const table = formatTable([
      ['Run', 'Prototype', 'Plan', 'States', 'Verdict', 'Least margin', 'Data'],
      ...page.runs.map((run) => cellsOf(run, leastMarginOf(run))),
    ]);
    return `${table}\n\n${page.runs.length} of ${page.total} runs in ${folder}.`;
  });
}

function cellsOf(
  { id, prototype, plan, measuredStates, plannedStates, status, verdict, emulated }: RunSummary,
  worst: BandFigure | undefined,
): string[] {
  return [
    id,
    prototype ?? '',
    plan,
    status === 'complete' ? String(measuredStates) : `${measuredStates} of ${plannedStates}, ${status}`,
    verdict === 'fail' ? 'FAIL' : verdict,
    worst ? `${(worst.maximum - worst.level).toFixed(2)} dB in ${worst.band}` : '',
    emulated ? 'emulated' : 'measured',
  ];
}
