import {
  FEEDBACK_MODES,
  type AdmittanceComparison,
  type Comparison,
  type ModalFeedback,
  type StateComparison,
} from '#lib/comparison';
import type { Complex } from '#lib/numerics';
import { cells, markup, table, type Content, type Markup } from '../markup.js';
import { modeChart, type Curve } from '../modes/chart.js';
import { COLOURS, peakOf } from '../modes/mode-styles.js';
import { fixed, frequencyText, ORIGIN_TITLES, signed } from '../wording.js';
import { bandRows, percentText, ratioText } from './band-rows.js';
import { modelLabel } from './fit.js';

const MOST_LISTED = 5;
/** A mode is drawn if it reaches this share of the largest conductance. */
const LEAST_DRAWN = 0.03;
const MOST_CHARTED = 4;

export function modalSection(comparison: Comparison, states: readonly StateComparison[]): Content {
  const { modal, design } = comparison;
  if (modal === undefined) return undefined;
  const ports = bandRows(states, (band) =>
    band.ports.map(({ port, modes = [], totalEfficiency }) => {
      const listed = totalEfficiency === null ? [] : modes.slice(0, MOST_LISTED);
      return cells(
        design.ports[port].name,
        listed.map(({ name, share }) => `${name} ${percentText(share)}`).join(', ') || 'none',
        listed.map(({ name, efficiency }) => `${name} ${percentText(efficiency)}`).join(', ') || 'none',
      );
    }),
  );
  const pairs = bandRows(states, (band) =>
    band.pairs.map(({ ports: pair, modes = [], eccFromModes, ecc }) =>
      cells(
        pair.map((port) => design.ports[port].name).join(', '),
        (ecc === null ? [] : modes)
          .slice(0, MOST_LISTED)
          .map(({ name, size, phase }) => `${name} ${fixed(size, 2)} ∠${fixed(phase, 0)}°`)
          .join(', ') || 'none',
        ratioText(eccFromModes),
      ),
    ),
  );
  return markup`<section id="modes"><h2>Modes <small>${modelLabel(comparison).caption}</small></h2>
    <p>These are the modes of the antenna with its gaps shorted. <code>modalbench modes --count ${FEEDBACK_MODES} --out DIR</code> draws them,
    under the same names if the design's frequencies are those of the sweep.</p>
    ${moveTable(modal)}
    ${ports.length > 0 && table(['State', 'Band', 'Port', 'Share of the radiated power, |b|²', 'Part of the total efficiency'], ports)}
    ${pairs.length > 0 && table(['State', 'Band', 'Ports', 'Modes that both excite: b₁* b₂ at mid-band. Opposite phases cancel', 'ECC from the weights'], pairs)}
    ${modal.admittances.slice(0, MOST_CHARTED).map((admittance) => measuredAdmittanceCharts(comparison, modal, admittance))}</section>`;
}

function moveTable({ moves }: ModalFeedback): Content {
  const changeText = ({ change, sigma }: ModalFeedback['moves'][number]['coupling']): string =>
    `${signed(100 * change, 1)} ± ${fixed(Math.ceil(1960 * sigma) / 10, 1)} %`;
  const rows = moves.map(({ name, resonance, frequency, coupling }) =>
    resonance === undefined
      ? cells(name, 'none in the sweep', '–', '–', changeText(coupling))
      : cells(
          name,
          frequencyText(resonance),
          frequencyText(resonance * (1 + frequency.change)),
          changeText(frequency),
          changeText(coupling),
        ),
  );
  const headings = [
    'Mode',
    'Resonance in the model',
    'In the prototype, inferred',
    'Moved by (95 %)',
    'Coupling to the gaps, changed by (95 %)',
  ];
  return rows.length > 0 && table(headings, rows);
}

function measuredAdmittanceCharts(
  { origin }: Comparison,
  { frequencies, modes: all }: ModalFeedback,
  admittance: AdmittanceComparison,
): Markup {
  const { along, name, measured, model, modes, remainder } = admittance;
  const partOf = (series: readonly (Complex | null)[], part: keyof Complex): (number | null)[] =>
    series.map((value) => value && 1000 * value[part]);
  const peaks = modes.map(({ admittances }) => peakOf(partOf(admittances, 're')));
  const least = Math.max(
    LEAST_DRAWN * peakOf(partOf(model, 're')),
    peaks.toSorted((a, b) => b - a)[COLOURS.length - 1] ?? 0,
  );
  const drawn = modes.filter((_, at) => peaks[at] >= least);
  const blank = measured.filter((value) => value === null).length;
  const charts = (['re', 'im'] as const).map((part) => {
    const curves: Curve[] = [
      { label: `${ORIGIN_TITLES[origin]}, circuit taken off`, style: 'de-embedded', values: partOf(measured, part) },
      { label: 'All modes and remainder', style: 'total', values: partOf(model, part) },
      ...drawn.map((mode) => {
        const number = all.findIndex((each) => each.name === mode.name);
        return {
          label: mode.name,
          style: `colour-${number % COLOURS.length} dash-${1 + (Math.floor(number / COLOURS.length) % 2)}`,
          values: partOf(mode.admittances, part),
        };
      }),
      { label: 'Remainder', style: 'rest', values: partOf(remainder, part) },
    ];
    // The peak of a sharp resonance would flatten all else.
    const sorted = curves
      .slice(0, 2)
      .flatMap(({ values }) => values.filter((value) => value !== null))
      .sort((a, b) => a - b);
    const at = (share: number): number => sorted[Math.round(share * (sorted.length - 1))];
    const ends = [Math.max(at(0), Math.min(0, 4 * at(0.03))), Math.min(at(1), Math.max(0, 4 * at(0.97)))];
    return modeChart(frequencies, {
      title: `${part === 're' ? 'Conductance' : 'Susceptance'} ${along === 'gap' ? `at gap ${name}` : `of the gaps as ${name} drives them`}`,
      valueLabel: `${part === 're' ? 'Re' : 'Im'} Y (mS)`,
      range: [Math.min(0, ends[0]), Math.max(1e-3, ends[1])],
      curves,
      remark:
        blank > 0
          ? `At ${blank} of ${measured.length} points the circuit hides the antenna, and cannot be taken off.`
          : undefined,
    });
  });
  return markup`<div class="plots">${charts}</div>`;
}
