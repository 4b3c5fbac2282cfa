import { InvalidArgumentError, type Command } from 'commander';
import type { Finding } from '#lib/comparison';
import { InputError, withPlace, writeFileAtomically } from '#lib/core';
import { repeated } from '../arguments.js';
import type { MimoSweep } from '../mimo-text.js';
import { checkOutput } from '../output-file.js';
import { describeFindings, printResult, progress, warn } from '../terminal.js';

interface MimoFlags {
  readonly band?: readonly string[];
  readonly efficiency?: readonly number[];
  readonly out?: string;
  readonly json?: boolean;
}

export function registerMimo(program: Command): void {
  program
    .command('mimo')
    .description('ECC, TARC and efficiency bounds from S-parameters alone, with no design')
    .argument('<measured...>', 'Touchstone or CSV files, a folder of them, or a run folder')
    .option(
      '--band <band>',
      'sum up over "LTE 7" or 700MHz:960MHz; may be repeated (default: a run\'s bands, or where the ports are matched)',
      repeated,
    )
    .option(
      '--efficiency <shares>',
      'the radiation efficiency of all ports or of each, such as 0.6 or 60%,55%',
      parseEfficiencies,
    )
    .option('--out <file>', 'write the figures at every point as CSV')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', '\nExample:\n  modalbench mimo handset.s2p --band "LTE 7" --efficiency 0.7')
    .action(mimo);
}

function parseEfficiencies(typed: string): number[] {
  const shares = typed.split(',').map((part) => Number(part.replace('%', '')) / (part.includes('%') ? 100 : 1));
  if (!shares.every((share) => share > 0 && share <= 1))
    throw new InvalidArgumentError('Give shares above 0 and up to 1, or percentages: 0.6 or 60%.');
  return shares;
}

async function mimo(paths: string[], flags: MimoFlags): Promise<void> {
  const { checkSweeps, matchedBands, mimoFigures, parseBand, readSweeps, requireCoverage, undrivenPorts } =
    await import('#lib/comparison');
  const { coverageFault } = await import('#lib/bench');
  const { fixedResistances, renormalise } = await import('#lib/network');
  const { describeMimo, mimoCsv, mimoDocument } = await import('../mimo-text.js');
  const bands = (flags.band ?? []).map(parseBand);
  const { states, manifest, criteria, warnings } = await readSweeps(paths);
  warnings.forEach((warning) => warn(warning));
  const { out } = flags;
  if (out !== undefined) checkOutput({ out, force: true }, [...paths, ...states.map(({ file }) => file)]);

  const findings: Finding[] = [];
  const sweeps = states.map(({ name, file, origin, network: read, repeats }): MimoSweep => {
    const given = flags.efficiency;
    if (given && given.length !== 1 && given.length !== read.ports)
      throw new InputError(`This is ${read.ports}-port data, but ${given.length} efficiencies are given.`, { file });
    const references = manifest?.design.references ?? fixedResistances(read) ?? 50;
    if (references === 50) warn(`${file} has complex or varying references, and is renormalised to 50 Ω.`);
    const network = withPlace({ file }, () => renormalise(read, references));
    const portNames = manifest?.design.ports ?? Array.from({ length: read.ports }, (_, port) => `P${port + 1}`);
    for (const port of undrivenPorts(network))
      warn(`${file}: ${portNames[port]} was not driven, as by a one-path analyser, so its figures are left out.`);
    requireCoverage(bands, network.frequencies, file);
    findings.push(
      ...checkSweeps(
        [{ name, network, repeats: repeats?.map((repeat) => renormalise(repeat, references)) }],
        portNames,
      ),
    );
    const figures = mimoFigures(network, given && portNames.map((_, port) => given[port] ?? given[0]));
    const planned = (criteria?.bands ?? []).filter((band) => coverageFault(band, network.frequencies) === undefined);
    const chosen = [bands, planned].find(({ length }) => length > 0) ?? matchedBands(figures);
    return { name, file, origin, portNames, figures, bands: chosen };
  });
  if (out !== undefined) await writeFileAtomically(out, mimoCsv(sweeps));
  if (flags.json && findings.length > 0) progress(describeFindings(findings));
  printResult(flags.json, { ...mimoDocument(sweeps), findings, warnings }, () =>
    [describeFindings(findings), describeMimo(sweeps)].filter(Boolean).join('\n\n'),
  );
}
