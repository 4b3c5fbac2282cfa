import type { GainKind } from '../sampled/sampled-pattern.js';

export type Component = 'theta' | 'phi';
export type Part = 'real' | 'imaginary' | 'magnitude' | 'phase';
export type Role = Component | 'frequency' | 'port' | 'state' | 'gain' | `${Component} ${Part}`;

/** What a CSV heading says about its column. */
export interface Heading {
  readonly written: string;
  /** None for a column that is passed over. */
  readonly role?: Role;
  /** Without blanks, in lower case; empty if there is none. */
  readonly unit: string;
  /** For a gain, of one component or of both. */
  readonly gainKind?: GainKind;
}

const UNIT = String.raw`deg(?:rees?|\.)?|°|rad(?:ians?)?|[kmg]?hz|db[a-zµ/]*|[munµ]?v(?:/m)?|lin(?:ear)?`;
const BRACKETED = /\s*\[([^\]]*)\]$/;
const TRAILING_UNIT = new RegExp(String.raw`\s*\(\s*(${UNIT})\s*\)$|(?:\s+in\s+|[\s_/]+)(${UNIT})$`);
/** HFSS writes the unit as a function: dB(GainTotal), ang_rad(rEPhi). */
const UNIT_FUNCTION = /^(?:(db)(?:10|20)?|c?ang_(deg|rad))(?=\()/;

const GAIN = '(?:simulated|measured)?(reali[sz]edgain|gain|directivity|dir)';
const PARTS: readonly (readonly [Part, string])[] = [
  ['imaginary', 'im|imag|imaginary'],
  ['phase', 'phase|ph|ang|angle|arg'],
  ['magnitude', 'mag|magnitude|abs|amp|amplitude'],
  ['real', 're|real'],
];

export function readHeading(written: string): Heading {
  let text = written
    .trim()
    .toLowerCase()
    .replace(/[θϑ]/g, 'theta')
    .replace(/[φϕ]/g, 'phi')
    .replace(/\u03bc/g, 'µ');
  const suffix = BRACKETED.exec(text) ?? TRAILING_UNIT.exec(text);
  if (suffix !== null) text = text.slice(0, suffix.index);
  const call = UNIT_FUNCTION.exec(text);
  if (call !== null) text = `${call[1] === undefined ? 'phase' : ''}${text.slice(call[0].length)}`;
  const unit = (call?.[1] ?? call?.[2] ?? suffix?.[1] ?? suffix?.[2] ?? '').replace(/\s/g, '');
  const name = text.replace(/^\|(.*)\|$/, 'abs$1').replace(/[^\p{L}\d]/gu, '');
  const meaning = meaningOf(name, unit);
  // Ten times the logarithm is a level of a gain, but not of a field.
  return { written: written.trim(), unit, ...(call?.[0] === 'db10' && !meaning.gainKind ? {} : meaning) };
}

function meaningOf(name: string, unit: string): Pick<Heading, 'role' | 'gainKind'> {
  if (name === 'theta' || name === 'phi') return { role: unit.startsWith('db') ? `${name} magnitude` : name };
  if (/^f(req(uency)?)?$/.test(name)) return { role: 'frequency' };
  if (/^(port|element|antenna)$/.test(name)) return { role: 'port' };
  if (name === 'state') return { role: 'state' };
  const total = new RegExp(`^(?:total)?${GAIN}(?:total)?$`).exec(name);
  if (total !== null) return { role: 'gain', gainKind: gainKindOf(total[1]) };

  const component = (['theta', 'phi'] as const).find((each) => name.includes(each));
  if (component === undefined) return {};
  const rest = name.replace(component, '');
  const gain = new RegExp(`^${GAIN}$`).exec(rest);
  if (gain !== null) return { role: `${component} magnitude`, gainKind: gainKindOf(gain[1]) };
  if (/^r?e$/.test(rest) && unit.startsWith('db')) return { role: `${component} magnitude` };
  const part = PARTS.find(([, words]) => new RegExp(`^(?:(?:r?e)?(?:${words})|(?:${words})r?e)$`).test(rest));
  return part === undefined ? {} : { role: `${component} ${part[0]}` };
}

function gainKindOf(word: string): GainKind {
  if (word.startsWith('dir')) return 'directivity';
  return word === 'gain' ? 'gain' : 'realised gain';
}
