import { basename } from 'node:path';
import { formatRange, type Manifest } from '#lib/bench';
import { listNames, type Comparison } from '#lib/comparison';
import { formatQuantity } from '#lib/core';
import { markup, type Content, type Markup } from '../markup.js';
import { counted, ORIGIN_TITLES, timeText } from '../wording.js';
import { correctionFacts } from './correction.js';

type Fact = readonly [term: string, text: Content];

export function provenanceSection(comparison: Comparison): Markup {
  const { design, manifest, states, frequencies, unknowns, origin, fit, againstReference } = comparison;
  const meanings: Fact[] = [
    [
      ORIGIN_TITLES[origin],
      origin === 'emulated'
        ? 'S-parameters from the virtual bench, and what follows from them alone. They describe no real antenna.'
        : 'S-parameters from the analyser or its files, and what follows from them alone.',
    ],
    againstReference
      ? ['Reference', 'S-parameters from its files, interpolated to the points of the sweep.']
      : [
          'Simulated',
          "From the field solver and the circuit, with the design's own values, solved at the frequencies of the sweep.",
        ],
    ...(fit
      ? [
          [
            'Inferred',
            'From the same model, with its free parameters fitted to all states at once. It takes the metal to radiate as the model does.',
          ] as const,
        ]
      : []),
    [
      'Upper bound',
      `1 − Σ|S|² is the share of the offered power that does not come back to any port. Part of it becomes heat, which an
      analyser cannot see, so the total efficiency is lower.`,
    ],
    [
      'Efficiency',
      'Total efficiency is radiated over offered power, and radiation efficiency is radiated over the power that does not come back. An analyser measures neither, but for a Wheeler cap.',
    ],
  ];
  if (design.ports.length > 1) {
    meanings.push(
      [
        'ECC',
        `The ECC from S-parameters holds for lossless antennas only. With loss it may lie far below or above the true value.
      The ECC from far fields holds with loss, for waves that
      arrive equally from all directions, as do the mean effective gain, the diversity gain and the multiplexing efficiency.`,
      ],
      [
        'TARC',
        'The reflection of two ports that are driven equally, at the worst phase between them and the worst point in the band.',
      ],
    );
  }
  const span = formatRange({ start: frequencies[0], stop: frequencies[frequencies.length - 1] });
  const sources: Fact[] = [
    [
      againstReference ? 'Reference' : 'Design',
      againstReference
        ? basename(design.file)
        : `${basename(design.file)}, ${design.antenna ? `with its antenna from ${basename(design.antenna.file)}` : counted(unknowns, 'unknown')}`,
    ],
    [
      'Compared',
      frequencies.length > 1
        ? `${span}, ${counted(frequencies.length, 'point')}`
        : formatQuantity(frequencies[0], 'Hz', 7),
    ],
    ...parameterFacts(design),
    ...(manifest ? runFacts(manifest) : [['Files', listNames(states.map(({ file }) => basename(file)))] as const]),
  ];
  return markup`<section id="provenance"><h2>Where the numbers come from</h2>${factList(meanings)}${factList(sources)}</section>`;
}

function parameterFacts({ parameters }: Comparison['design']): Fact[] {
  const texts = parameters.flatMap(({ name, value, unit }) =>
    typeof value === 'number' ? `${name} = ${formatQuantity(value, unit)}` : [],
  );
  return texts.length > 0 ? [['Parameters', texts.join(', ')]] : [];
}

function runFacts(run: Manifest): Fact[] {
  const {
    plan,
    bench,
    instruments: { analyser, boards },
    settings: { actual },
  } = run;
  const { manufacturer, model, serialNumber, firmware } = analyser.identity;
  const sweep = [
    formatRange(actual),
    counted(actual.points, 'point'),
    `IF bandwidth ${formatQuantity(actual.ifBandwidth, 'Hz')}`,
    formatQuantity(actual.power, 'dBm'),
    counted(actual.averages, 'average'),
  ];
  return [
    ['Run', `Plan ${plan.name}, ${run.status}, started ${timeText(run.startedAt)}, modalbench ${run.software}`],
    ['Bench', `${bench.name}${bench.seed === undefined ? '' : `, seed ${bench.seed}`}`],
    [
      'Analyser',
      `${manufacturer} ${model}, serial number ${serialNumber}, firmware ${firmware}; ports ${analyser.ports.join(', ')}`,
    ],
    ['Sweep, read back', sweep.join(', ')],
    ...correctionFacts(run),
    ...boards.map(({ name, identity, settling }): Fact => [
      'Board',
      `${name}: ${identity}, settling ${formatQuantity(settling, 's')}`,
    ]),
  ];
}

function factList(facts: readonly Fact[]): Markup {
  return markup`<dl>${facts.map(([term, text]) => markup`<dt>${term}</dt><dd>${text}</dd>`)}</dl>`;
}
