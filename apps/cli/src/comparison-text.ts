import type { Comparison, Resonance } from '#lib/comparison';
import { formatQuantity } from '#lib/core';
import { remarksOn } from '#lib/report';
import { describeFindings, EMULATED_CAVEAT, formatTable } from './terminal.js';

const MOST_STATES = 40;

export function summariseComparison(comparison: Comparison, report: string): string {
  const { criteria, verdict, findings, fit, diagnosed, states, origin } = comparison;
  const caveat = origin === 'emulated' ? ` (${EMULATED_CAVEAT})` : '';
  const parts = [
    agreementTable(comparison),
    states.length > MOST_STATES && `${states.length - MOST_STATES} more states are in the report.`,
    fit && `The fit is ${fit.quality}.\n${parameterTable(comparison)}`,
    diagnosed &&
      findings.every(({ severity, kind }) => severity !== 'fault' && kind !== 'poor fit') &&
      'No fault was found.',
    describeFindings(findings),
    `${criteria ? `Verdict: ${verdict}${caveat}\n` : ''}Report: ${report}`,
  ];
  return parts.filter(Boolean).join('\n\n');
}

function agreementTable({ design, states, origin, fit, againstReference }: Comparison): string {
  const errorText = (error?: number): string => error?.toFixed(4) ?? '-';
  return formatTable([
    [
      'State',
      'rms error',
      'of |S| alone',
      ...(fit ? ['fitted', 'without it'] : []),
      ...design.ports.map(({ name }) => `${name} dips, ${againstReference ? 'reference' : 'simulated'} -> ${origin}`),
    ],
    ...states
      .slice(0, MOST_STATES)
      .map(({ name, rmsError, rmsMagnitudeError, inferred, resonances }) => [
        name,
        ...[rmsError, rmsMagnitudeError, ...(fit ? [inferred?.rmsError, inferred?.predictionError] : [])].map(
          errorText,
        ),
        ...resonances.map((ofPort) => ofPort.map(describeResonance).join(', ') || 'none'),
      ]),
  ]);
}

function parameterTable({ fit }: Comparison): string {
  const rows = (fit?.parameters ?? []).map((parameter) => {
    const text = (value: number): string => formatQuantity(value, parameter.unit, 4);
    return [
      parameter.name,
      text(parameter.guess),
      text(parameter.value),
      parameter.interval.map(text).join(' to '),
      remarksOn(parameter),
    ];
  });
  return formatTable([['Parameter', 'First guess', 'Inferred', '95 % interval', ''], ...rows]);
}

function describeResonance({ simulated, measured }: Resonance): string {
  return [simulated, measured].map((dip) => (dip ? formatQuantity(dip.frequency, 'Hz', 4) : 'none')).join(' -> ');
}
