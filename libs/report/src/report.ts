import type { Comparison } from '#lib/comparison';
import { markup, type Content } from './markup.js';
import { MODES_STYLE } from './modes/style.js';
import { agreementSection } from './sections/agreement.js';
import { bandSection } from './sections/band-figures.js';
import { findingSection } from './sections/findings.js';
import { fitSection } from './sections/fit.js';
import { modalSection } from './sections/modal-feedback.js';
import { powerSection } from './sections/power-budget.js';
import { provenanceSection } from './sections/provenance.js';
import { stateAnchor, stateSections, statesToChart } from './sections/states.js';
import { verdictSection } from './sections/verdicts.js';
import { wheelerSection } from './sections/wheeler-cap.js';
import { STYLE } from './style.js';
import { counted, otherTitle, timeText } from './wording.js';

const MOST_WARNINGS = 30;

/** One HTML document that needs no script, other file or network. */
export function renderReport(comparison: Comparison): string {
  const { design, manifest, states, origin, warnings } = comparison;
  const charted = statesToChart(comparison);
  const detailed = states.filter((state) => charted.has(state));
  const anchors = new Map(
    states.flatMap((state, position) => (charted.has(state) ? [[state.name, stateAnchor(position)] as const] : [])),
  );
  const linkTo = (state: string): Content =>
    anchors.has(state) ? markup`<a href="#${anchors.get(state)}">${state}</a>` : state;
  const summary = [
    ...(manifest?.prototype ? [`Prototype ${manifest.prototype}`] : []),
    ...(manifest ? [`Plan ${manifest.plan.name}`, timeText(manifest.startedAt)] : []),
    counted(states.length, 'state'),
    counted(design.ports.length, 'port'),
  ];
  return markup`<!doctype html>
    <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
    <title>${design.name}: ${origin} against ${otherTitle(comparison).toLowerCase()}</title><style>${STYLE}${comparison.modal && MODES_STYLE}</style></head>
    <body><header><h1>${design.name}</h1><p>${summary.join(' · ')}</p></header>
    <main>${emulationNotice(comparison)}${verdictSection(comparison, linkTo)}${findingSection(comparison)}${warningList(warnings)}
    ${fitSection(comparison)}${agreementSection(comparison, charted, linkTo)}${bandSection(comparison, detailed)}${wheelerSection(comparison, states)}
    ${stateSections(comparison, charted)}<div class="details">${powerSection(comparison, detailed)}
    ${modalSection(comparison, detailed)}${provenanceSection(comparison)}</div></main>
    </body></html>
  `.text;
}

function emulationNotice({ origin, states }: Comparison): Content {
  if (origin !== 'emulated') return undefined;
  const emulated = states.filter((state) => state.origin === 'emulated').length;
  const extent = emulated === states.length ? 'The sweeps' : `${emulated} of the ${states.length} sweeps`;
  return markup`<p class="notice"><b>Emulated data.</b> ${extent} came from the virtual bench, not from hardware. They stand where a measurement would.</p>`;
}

function warningList(warnings: readonly string[]): Content {
  const items = warnings.slice(0, MOST_WARNINGS);
  if (warnings.length > MOST_WARNINGS) items.push(`${warnings.length - MOST_WARNINGS} more are in report.json.`);
  return (
    items.length > 0 &&
    markup`<div class="notice" id="warnings"><b>Warnings</b><ul>${items.map((item) => markup`<li>${item}</li>`)}</ul></div>`
  );
}
