import { InputError } from '#lib/core';

export interface Endpoint {
  readonly host: string;
  readonly port: number;
}

interface Named {
  /** The VISA string. */
  readonly name: string;
}

export interface SocketResource extends Named, Endpoint {
  readonly kind: 'socket';
}

export interface LanResource extends Named, Endpoint {
  /** For VXI-11 the port is that of the portmapper, or of the instrument's own service. */
  readonly kind: 'hislip' | 'vxi11';
  /** Such as `hislip0` or `inst0`. */
  readonly device: string;
}

export interface SerialResource extends Named {
  readonly kind: 'serial';
  readonly path: string;
  /** Where the line is carried over TCP, as by ser2net or an emulator. */
  readonly bridge?: Endpoint;
}

export type Resource = SocketResource | LanResource | SerialResource;

export const USUAL_PORTS = { socket: 5025, hislip: 4880, vxi11: 111 } as const;

const HOST = String.raw`(\[[0-9a-f:.]+\]|[\w.-]+)`;
const SOCKET = new RegExp(String.raw`^TCPIP\d*::${HOST}::(\d+)::SOCKET$`, 'i');
const HISLIP = new RegExp(String.raw`^TCPIP\d*::${HOST}::(hislip\w*)(?:,(\d+))?(?:::INSTR)?$`, 'i');
const VXI11 = new RegExp(
  String.raw`^TCPIP\d*::${HOST}(?:,(\d+))?(?:::(?!INSTR$|SOCKET$)([a-z][\w,]*))?(?:::INSTR)?$`,
  'i',
);
const BRIDGE = new RegExp(String.raw`^socket://${HOST}:(\d+)$`, 'i');
const SERIAL = /^ASRL(?!::)(.+?)(?:::INSTR)?$/i;

/** A VISA resource string, such as `TCPIP::192.168.1.20::5025::SOCKET`. */
export function parseResource(typed: string): Resource {
  const name = typed.trim();
  const endpoint = (host: string, digits: string | number): Endpoint => {
    const port = Number(digits);
    if (port < 1 || port > 65535) throw new InputError(`The port in "${name}" must lie between 1 and 65535.`);
    return { host: host.replace(/^\[|\]$/g, ''), port };
  };
  const [socket, hislip, vxi11, serial] = [SOCKET, HISLIP, VXI11, SERIAL].map((form) => form.exec(name));
  if (socket) return { kind: 'socket', name, ...endpoint(socket[1], socket[2]) };
  if (hislip)
    return { kind: 'hislip', name, device: hislip[2], ...endpoint(hislip[1], hislip[3] ?? USUAL_PORTS.hislip) };
  if (vxi11)
    return { kind: 'vxi11', name, device: vxi11[3] ?? 'inst0', ...endpoint(vxi11[1], vxi11[2] ?? USUAL_PORTS.vxi11) };
  if (serial === null)
    throw new InputError(`"${name}" is not a VISA resource that can be reached. ${suggestion(name)}`);
  const bridge = BRIDGE.exec(serial[1]);
  return {
    kind: 'serial',
    name,
    path: serialPath(serial[1]),
    ...(bridge && { bridge: endpoint(bridge[1], bridge[2]) }),
  };
}

function serialPath(board: string): string {
  if (!/^\d+$/.test(board)) return board;
  if (Number(board) === 0) throw new InputError('VISA counts serial ports from 1, so there is no ASRL0.');
  return process.platform === 'win32' ? `COM${board}` : `/dev/ttyS${Number(board) - 1}`;
}

function suggestion(name: string): string {
  if (/^(\/|(\\\\\.\\)?COM\d+:?$)/i.test(name)) return `Write ASRL${name.replace(/:$/, '')}::INSTR.`;
  if (/^(USB|GPIB)\d*::/i.test(name))
    return 'USB and GPIB are not supported. Use its network port: TCPIP::HOST::5025::SOCKET.';
  const [, host = 'HOST', port = USUAL_PORTS.socket] =
    /^(?:TCPIP\d*::)?([\w.-]+)(?:::?(\d+))?(?:::\w+)?$/i.exec(name) ?? [];
  return `Write TCPIP::${host}::${port}::SOCKET.`;
}
