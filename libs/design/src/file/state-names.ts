import type { YamlPath } from '#lib/core';
import { refuse, type Source } from './source.js';

/** A file's name may have 255 bytes, and Windows allows its whole path 260 characters. */
const LONGEST = { characters: 100, bytes: 200 };
const DEVICE = /^(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)/i;
const FORBIDDEN = /[\p{Cc}\p{Cs}<>:"/\\|?*]/u;

/** Why Windows, macOS or Linux would not take it as the name of a file. */
function faultOf(name: string): string | undefined {
  const [forbidden] = FORBIDDEN.exec(name) ?? [];
  if (forbidden !== undefined) return `it cannot hold ${JSON.stringify(forbidden)}`;
  if (DEVICE.test(name)) return 'Windows keeps that name for a device';
  if (/^$|^[. ]|[. ]$/.test(name)) return 'it can neither be empty nor begin or end with a dot or a space';
  if (name.length > LONGEST.characters || Buffer.byteLength(name) > LONGEST.bytes)
    return `it can have at most ${LONGEST.characters} characters, or ${LONGEST.bytes} bytes`;
  return undefined;
}

/** A check to call with each state in turn. `remedy` ends its refusals. */
export function stateNameCheck(source: Source, remedy: string): (name: string, path: YamlPath) => void {
  const seen = new Map<string, string>();
  return (name, path) => {
    const fault = faultOf(name);
    if (fault !== undefined)
      refuse(source, path, `The state ${JSON.stringify(name.slice(0, 120))} names a file, so ${fault}. ${remedy}`);
    // Windows and macOS ignore letter case, and macOS also how an accent is composed.
    const file = name.normalize().toUpperCase().toLowerCase();
    const twin = seen.get(file);
    if (twin !== undefined) refuse(source, path, `The states "${twin}" and "${name}" would share a file. ${remedy}`);
    seen.set(file, name);
  };
}
