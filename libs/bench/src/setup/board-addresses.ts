import { InputError, type Place } from '#lib/core';
import { describeAddress, plainPortName, type BoardAddress, type HostAddress } from '#lib/instruments';
import type { BenchFile } from './bench-schema.js';
import type { Board, BoardConnection } from './bench.js';

export const ADDRESS_KEYS = ['path', 'serialNumber', 'host'] as const;

const DEFAULT_PORTS = { tcp: 23, http: 80 } as const;
const HOST = /^(?:(http|telnet):\/\/)?(?:\[([0-9a-f:.]+)\]|([\w.-]+))(?::(\d+))?\/?$/i;

export function connectBoards(source: BenchFile, boards: readonly Board[]): BoardConnection[] {
  const taken = new Set<string>();
  return boards.map((board) => {
    const address = addressOf(source, board);
    const where = describeAddress(address);
    if (address.kind !== 'operator' && taken.has(where)) {
      throw new InputError(`Two boards are at ${where}.`, source.placeOf(['boards', board.name]));
    }
    taken.add(where);
    return { ...board, address, timeout: source.value.boards[board.name].timeout };
  });
}

function addressOf(source: BenchFile, { name, description: { driver } }: Board): BoardAddress {
  const written = source.value.boards[name];
  const [key, second] = ADDRESS_KEYS.filter((each) => written[each] !== undefined);
  const at = (each: string = key): Place => source.placeOf(['boards', name, each]);
  if (driver === 'manual') {
    if (key === undefined) return { kind: 'operator' };
    throw new InputError(`"${name}" is set by hand, so it takes no ${key}.`, at());
  }
  if (second !== undefined) throw new InputError(`"${name}" takes a ${key} or a ${second}, not both.`, at(second));
  if (written.host !== undefined) {
    const address = parseHost(written.host, at());
    if (address.kind === 'tcp' || driver === 'mini-circuits') return address;
    throw new InputError('Only a Mini-Circuits box is reached over HTTP. Write HOST:PORT.', at());
  }
  if (driver === 'mini-circuits') {
    throw new InputError(
      `"${name}" needs a host, such as 192.168.1.30. The box's USB port is not a serial port.`,
      at(),
    );
  }
  if (key !== undefined)
    return { kind: 'serial', path: written.path && plainPortName(written.path), serialNumber: written.serialNumber };
  throw new InputError(`"${name}" needs a path, such as /dev/ttyACM0 or COM3, or its USB serialNumber.`, at('path'));
}

function parseHost(written: string, place: Place): HostAddress {
  const [match, scheme, bracketed, name, digits] = HOST.exec(written) ?? [];
  const kind = scheme?.toLowerCase() === 'http' ? 'http' : 'tcp';
  const port = Number(digits ?? DEFAULT_PORTS[kind]);
  if (match !== undefined && port >= 1 && port <= 65535) return { kind, host: bracketed ?? name, port };
  throw new InputError(`"${written}" is not a host. Write HOST, HOST:PORT or http://HOST.`, place);
}
