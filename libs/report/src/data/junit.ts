import type { Comparison } from '#lib/comparison';
import { entryName } from '#lib/network';
import { markup, type Markup } from '../markup.js';
import { frequencyText } from '../wording.js';

interface TestCase {
  readonly name: string;
  readonly result?: 'failure' | 'error' | 'skipped';
  readonly message: string;
}

/** A case for each limit in each state, and one for each fault. A state that was not measured is an error. */
export function junitReport({ design, origin, criteria, states, findings }: Comparison): string {
  const measured = new Map(states.map(({ name, verdicts }) => [name, verdicts]));
  const ofStates = (criteria?.states ?? []).map((state): [string, TestCase[]] => {
    const cases = measured.get(state)?.map(({ band, quantity, maximum, ports, outcome, worst, reason }): TestCase => ({
      name: `${band}: ${quantity} ≤ ${maximum} dB at ${ports.map((port) => design.ports[port]?.name).join(', ')}`,
      result: outcome === 'fail' ? 'failure' : outcome === 'unjudged' ? 'skipped' : undefined,
      message: worst
        ? `|${entryName(worst.row, worst.column)}| is ${worst.level.toFixed(2)} dB at ${frequencyText(worst.frequency)}, ${origin}`
        : (reason ?? ''),
    }));
    return [`state ${state}`, cases ?? [{ name: 'measured', result: 'error', message: 'The state was not measured.' }]];
  });
  const faults = findings
    .filter(({ severity }) => severity === 'fault')
    .map(({ kind, text }): TestCase => ({ name: kind, result: 'failure', message: text }));
  const suites: [string, TestCase[]][] = [
    ...ofStates,
    ['diagnosis', faults.length > 0 ? faults : [{ name: 'no fault found', message: '' }]],
  ];
  const title = `${design.name}${origin === 'emulated' ? ' (emulated)' : ''}`;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
    <testsuites name="${title}" ${tally(suites.flatMap(([, cases]) => cases))}>
    ${suites.map(([name, cases]) => cases.length > 0 && suite(name, `${title}.${name}`, cases))}</testsuites>\n`.text;
}

function tally(cases: readonly TestCase[]): Markup {
  const count = (wanted: TestCase['result']): number => cases.filter(({ result }) => result === wanted).length;
  return markup`tests="${cases.length}" failures="${count('failure')}" errors="${count('error')}" skipped="${count('skipped')}"`;
}

function suite(name: string, className: string, cases: readonly TestCase[]): Markup {
  const lines = cases.map(({ name: own, result, message }) => {
    const body = result ? markup`<${result} message="${message}"/>` : markup`<system-out>${message}</system-out>`;
    return markup`<testcase classname="${className}" name="${own}">${body}</testcase>\n`;
  });
  return markup`<testsuite name="${name}" ${tally(cases)}>\n${lines}</testsuite>\n`;
}
