/** HTML or SVG in which every name has been escaped. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

/** What XML has no way to write, and the marks that would reverse the figures after a name. */
const UNWRITABLE = /[^\P{Cc}\n\t]|[\p{Cs}\ufffe\uffff\u202a-\u202e\u2066-\u2069]/gu;

function escaped(text: string): string {
  return text.replace(UNWRITABLE, '\ufffd').replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function textOf(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === 'string') return escaped(content);
  if (typeof content === 'number') return String(Math.round(content * 10) / 10);
  return content ? content.map(textOf).join('') : '';
}

/** Strings are escaped, lists joined, and false or absent values left out. Numbers are pixels or counts: one decimal. */
export function markup(template: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(template.map((literal, at) => literal.replace(/\n\s+/g, '\n') + textOf(values[at])).join(''));
}

export function table(headings: readonly Content[], rows: readonly Content[]): Markup {
  return markup`<div class="table"><table><thead><tr>${headings.map((heading) => markup`<th>${heading}</th>`)}</tr></thead>
    <tbody>${rows.map((row) => markup`<tr>${row}</tr>\n`)}</tbody></table></div>`;
}

export function cells(...contents: Content[]): Markup {
  return markup`${contents.map((content) => markup`<td>${content}</td>`)}`;
}
