import type { Manifest } from '#lib/bench';
import { formatQuantity } from '#lib/core';
import { timeText } from '../wording.js';

const OWN_CORRECTIONS = {
  on: 'on',
  interpolated: 'on, interpolated',
  off: 'off',
  unknown: 'unknown: the analyser cannot tell',
};

/** How a run's data was corrected, as terms and their texts. */
export function correctionFacts({ correction, settings, design }: Manifest): (readonly [string, string])[] {
  const { calibration, paths = [], again } = correction ?? {};
  const own = settings.actual.correction;
  const facts: (readonly [string, string])[] = [
    [
      "Analyser's correction",
      OWN_CORRECTIONS[own] + (own === 'off' && !calibration ? ': the data is uncalibrated' : ''),
    ],
  ];
  if (calibration) {
    const { method, createdAt, name, reference, verifiedTo } = calibration;
    const verified = verifiedTo === undefined ? 'not verified' : `verified to ${verifiedTo.toPrecision(2)}`;
    const against = `${method === 'trl' ? "the line's impedance, labelled " : ''}${formatQuantity(reference, 'Ω')}`;
    facts.push([
      'Calibration',
      `${method.toUpperCase()} of ${timeText(createdAt)} (${name}), against ${against}, ${verified}`,
    ]);
  }
  for (const { port, extension, fixture } of paths) {
    const { level, frequency } = extension?.loss ?? {};
    const parts = [
      extension && `a line of ${formatQuantity(extension.delay, 's')}`,
      level !== undefined && `a loss of ${level} dB${frequency ? ` at ${formatQuantity(frequency, 'Hz')}` : ''}`,
      fixture && `the fixture ${fixture.name}${fixture.turned ? ', turned' : ''}`,
    ];
    facts.push(['De-embedded', `${design.ports[port]}: ${parts.filter(Boolean).join(', ')}`]);
  }
  if (again) facts.push(['Corrected again', `${timeText(again.at)}, from the raw data of ${again.from}`]);
  return facts;
}
