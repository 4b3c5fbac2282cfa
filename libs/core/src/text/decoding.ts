import { isAscii, isUtf8 } from 'node:buffer';

const LINE_FEED = 0x0a;

/** Text as people save it: UTF-8 or UTF-16 with or without a byte-order mark, else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = utf16Encoding(bytes);
  if (utf16 === undefined && isAscii(bytes)) return withLineFeeds(new TextDecoder().decode(bytes));
  const text = utf16 === undefined ? decodeEightBit(bytes) : new TextDecoder(utf16).decode(bytes);
  return withLineFeeds(asTyped(text));
}

function utf16Encoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes.length < 4) return undefined;
  // Without a mark, ASCII characters give UTF-16 away by their zero bytes.
  if (bytes[0] !== 0 && bytes[1] === 0 && bytes[3] === 0) return 'utf-16le';
  if (bytes[0] === 0 && bytes[1] !== 0 && bytes[2] === 0) return 'utf-16be';
  return undefined;
}

/** By line where it is not all UTF-8, since a file that two editors have touched may hold both. */
function decodeEightBit(bytes: Uint8Array): string {
  const [utf8, windows] = [new TextDecoder(), new TextDecoder('windows-1252')];
  if (isUtf8(bytes)) return utf8.decode(bytes);
  const pieces: string[] = [];
  let decoded = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  for (let at = decoded, start = decoded; at < bytes.length; at++) {
    if (bytes[at] === LINE_FEED) start = at + 1;
    if (bytes[at] < 0x80) continue;
    const end = bytes.indexOf(LINE_FEED, at) + 1 || bytes.length;
    const line = bytes.subarray(start, end);
    if (!isUtf8(line)) {
      // Streaming, because Node 20 otherwise takes Windows-1252 for Latin-1.
      pieces.push(utf8.decode(bytes.subarray(decoded, start)), windows.decode(line, { stream: true }));
      decoded = end;
    }
    [at, start] = [end - 1, end];
  }
  return pieces.join('') + utf8.decode(bytes.subarray(decoded));
}

/** What word processors and web pages substitute becomes what was typed. */
function asTyped(text: string): string {
  return text
    .replace(/[\u00a0\u2000-\u200a\u202f\u3000]/g, ' ')
    .replace(/\u2212|(?<=^|[\s,;:[(])\u2013(?=[.,]?\d)/g, '-')
    .replace(/[\u200b\ufeff]/g, '');
}

/** No line moves. DOS programs end a file with Ctrl-Z. */
export function withLineFeeds(text: string): string {
  const end = text.slice(-3);
  const ended = end.includes('\x1a') ? text.slice(0, -end.length) + end.replace('\x1a', '') : text;
  return ended.includes('\r') ? ended.replace(/\r\n?/g, '\n') : ended;
}
