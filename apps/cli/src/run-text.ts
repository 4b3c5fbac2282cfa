import type { Manifest, StateRecord, Verdict } from '#lib/bench';
import { formatQuantity, RunError } from '#lib/core';
import { entryName } from '#lib/network';
import type { RunEvent, RunFiles, RunResult } from '#server';
import { EXIT_STATUS } from './exit-status.js';
import { describeFindings, EMULATED_CAVEAT, formatTable, printResult } from './terminal.js';

/** Lines of progress. */
export function describeEvent(event: RunEvent): string[] {
  switch (event.kind) {
    case 'progress':
      return [event.message];
    case 'started':
      return [...describeBench(event.manifest), `Folder: ${event.folder}`];
    case 'retry':
      return [
        `Retry ${event.retry.attempt} of ${event.of}, ${event.retry.state ?? 'setting up'}: ${event.retry.cause}`,
      ];
    case 'measured':
      if (event.isCapped) return [`[${event.number}/${event.count}] ${event.state.name} under the cap: stored`];
      return [
        `[${event.number}/${event.count}] ${event.state.name}${event.isRepeat ? ' again' : ''}: ${describeState(event.state)}`,
      ];
    default:
      return [];
  }
}

function describeBench({ instruments: { analyser, boards }, settings: { actual }, correction }: Manifest): string[] {
  const { manufacturer, model, serialNumber } = analyser.identity;
  const [start, stop, bandwidth] = [actual.start, actual.stop, actual.ifBandwidth].map((f) => formatQuantity(f, 'Hz'));
  return [
    `Analyser: ${manufacturer} ${model} (${serialNumber}), correction ${actual.correction}`,
    ...(correction?.calibration
      ? [
          `Calibration: ${correction.calibration.method} of ${correction.calibration.createdAt}, applied on this computer`,
        ]
      : []),
    ...boards.map(({ name, identity, address }) => `Board ${name}: ${identity} (${address})`),
    `Sweep: ${start} to ${stop}, ${actual.points} points, IF bandwidth ${bandwidth}, ${actual.power} dBm`,
  ];
}

function describeState({ verdicts }: StateRecord): string {
  if (verdicts.length === 0) return 'stored, no limit applies';
  const failed = new Set(verdicts.filter(({ outcome }) => outcome === 'fail').map(({ band }) => band));
  if (failed.size > 0) return `FAIL in ${[...failed].join(', ')}`;
  return verdicts.every(({ outcome }) => outcome === 'pass') ? 'pass' : 'unjudged';
}

/** Prints how a run ended, and sets the exit status. A run without a report throws `failure`. */
export function printRun(result: RunResult, json: boolean | undefined, failure: () => string, more: object = {}): void {
  printResult(json, { ...more, ...runDocument(result) }, () => summariseRun(result));
  if (result.report === undefined) throw new RunError(failure());
  if (result.manifest.verdict === 'fail') process.exitCode = EXIT_STATUS.limitFailed;
}

function runDocument(result: RunResult): object {
  const { folder, report = null, manifest } = result;
  const { states, verdict, status, emulated, repeats = [], capped = [], retries = [] } = manifest;
  return {
    run: folder,
    report,
    states: states.map(({ name }) => name),
    repeats: repeats.map(({ name }) => name),
    capped: capped.map(({ name }) => name),
    retries,
    verdict,
    status,
    emulated,
    findings: result.findings ?? [],
    verdicts: Object.fromEntries(states.map(({ name, verdicts }) => [name, verdicts])),
  };
}

function summariseRun({ folder, report, manifest, findings = [] }: RunResult): string {
  const rows = manifest.states.flatMap(({ name, verdicts }) => verdicts.map((each) => [name, ...verdictCells(each)]));
  const heading = ['State', 'Band', 'Limit', 'Worst', 'Margin', 'Verdict'];
  const notes = [
    ...(manifest.limits.length === 0 ? ['the plan has no limits'] : []),
    ...(manifest.status === 'complete' ? [] : ['the run is incomplete']),
    ...(manifest.emulated ? [EMULATED_CAVEAT] : []),
  ];
  return [
    ...(rows.length === 0 ? [] : [formatTable([heading, ...rows]), '']),
    ...(findings.length === 0 ? [] : [describeFindings(findings), '']),
    `Verdict: ${manifest.verdict}${notes.length === 0 ? '' : ` (${notes.join('; ')})`}`,
    `Run: ${folder}`,
    ...(report === undefined ? [] : [`Report: ${report}`]),
  ].join('\n');
}

function verdictCells({ band, quantity, maximum, worst, outcome, reason = '' }: Verdict): string[] {
  const limit = `${quantity} ${maximum} dB`;
  if (worst === undefined) return [band, limit, reason, '', outcome];
  const { row, column, level, frequency } = worst;
  const found = `${entryName(row, column)} ${level.toFixed(2)} dB at ${formatQuantity(frequency, 'Hz')}`;
  return [band, limit, found, `${(maximum - level).toFixed(2)} dB`, outcome === 'fail' ? 'FAIL' : outcome];
}

export function describeFailure({ failure, manifest, folder, designFile }: RunResult, files: RunFiles): string {
  const { states, plan, status } = manifest;
  const bench = files.benchFile === undefined ? '' : ` --bench "${files.benchFile}"`;
  const resume = `modalbench run "${files.planFile}"${bench} --resume "${folder}"`;
  const compare = `modalbench compare "${designFile}" "${folder}" --out "${folder}"`;
  return [
    failure,
    `States kept: ${states.length} of ${plan.states.length}.`,
    ...(status === 'complete' ? [] : [`To measure the rest:\n  ${resume}`]),
    ...(states.length === 0 ? [] : [`For their report:\n  ${compare}`]),
  ].join('\n');
}
