import { sha256Of } from './checksum.js';

/** What Windows refuses or drops in a name, and a leading dot, which hides the file elsewhere. */
const UNPORTABLE = /[\p{Cc}\p{Cs}<>:"/\\|?*]|^[. ]|[. ]$/gu;
const DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(?=\.|$)/i;
/** File systems take 255 bytes, of which an extension and the suffix of a file being written need some. */
const MOST_BYTES = 200;
const DIGEST_LENGTH = 8;

/** `text` as a name that Windows, macOS and Linux all take. Most text stays as it is. */
export function portableName(text: string): string {
  let name = '';
  for (const letter of text.replace(UNPORTABLE, '_').replace(DEVICE, '$&_')) {
    if (Buffer.byteLength(name + letter) > MOST_BYTES) return name.replace(/[. ]$/, '_');
    name += letter;
  }
  return name || '_';
}

/** Gives each of a run's states a stem for its files that no other has, even where case or accents are ignored. */
export class FileStems {
  private readonly owners = new Map<string, string>();

  /** For a file that an earlier part of the run has stored. */
  reserve(stem: string, state: string): void {
    this.owners.set(folded(stem), state);
  }

  /** The state's own name if it can be, and else one that ends in a digest of it. */
  stemOf(state: string): string {
    const plain = portableName(state);
    const isFree = plain === state && (this.owners.get(folded(plain)) ?? state) === state;
    const stem = isFree ? plain : `${plain}-${sha256Of(JSON.stringify(state)).slice(0, DIGEST_LENGTH)}`;
    this.reserve(stem, state);
    return stem;
  }
}

function folded(name: string): string {
  return name.normalize('NFD').toUpperCase().toLowerCase();
}
