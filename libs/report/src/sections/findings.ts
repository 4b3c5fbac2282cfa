import type { Comparison, Finding } from '#lib/comparison';
import { markup, type Markup } from '../markup.js';

const TITLES: Record<Finding['severity'], string> = { fault: 'Fault', doubt: 'Doubt', note: 'Note' };
const MOST_LISTED = 40;

export function findingSection({ findings, diagnosed, verdict, againstReference }: Comparison): Markup {
  const faulty = findings.some(({ severity }) => severity === 'fault');
  const lead = faulty
    ? `Mend the faults and measure again before you rely on ${verdict === 'unjudged' ? '' : 'the verdict or on '}any figure below.`
    : findings.some(({ kind }) => kind === 'poor fit')
      ? 'No known fault was found, but the design fits too poorly to rule one out.'
      : diagnosed
        ? 'No fault was found: no stuck switch, swapped port or state, dead port or wrong component, and no breach of passivity or reciprocity.'
        : markup`The data shows no dead port, and no breach of passivity or reciprocity. ${!againstReference && markup`Add <code>--fit</code> to look for stuck switches and wrong components too.`}`;
  const items = findings
    .slice(0, MOST_LISTED)
    .map(({ severity, text }) => markup`<li class="${severity}"><b>${TITLES[severity]}</b><span>${text}</span></li>`);
  return markup`<section id="findings"><h2>Findings</h2><p>${lead}</p><ul class="findings">${items}</ul>
    ${findings.length > MOST_LISTED && markup`<p>${findings.length - MOST_LISTED} more are in report.json.</p>`}</section>`;
}
