import { describe, expect, it } from 'vitest';
import { parseResource } from './resource.js';

describe('parseResource', () => {
  it.each([
    ['tcpip0::pna.lab::5025::socket', { kind: 'socket', host: 'pna.lab', port: 5025 }],
    ['TCPIP::[::1]::5025::SOCKET', { kind: 'socket', host: '::1' }],
    ['TCPIP::pna.lab::hislip0::INSTR', { kind: 'hislip', port: 4880, device: 'hislip0' }],
    ['TCPIP::pna.lab::hislip_PXI10,4881', { kind: 'hislip', port: 4881, device: 'hislip_PXI10' }],
    ['TCPIP0::pna.lab::INSTR', { kind: 'vxi11', port: 111, device: 'inst0' }],
    ['TCPIP::pna.lab', { kind: 'vxi11', port: 111, device: 'inst0' }],
    ['TCPIP::pna.lab,1024::gpib0,16::INSTR', { kind: 'vxi11', port: 1024, device: 'gpib0,16' }],
    ['ASRL/dev/ttyACM0::INSTR', { kind: 'serial', path: '/dev/ttyACM0' }],
    ['ASRLCOM3', { kind: 'serial', path: 'COM3' }],
    ['ASRLsocket://127.0.0.1:7000::INSTR', { kind: 'serial', bridge: { host: '127.0.0.1', port: 7000 } }],
  ])('reads %s', (typed, expected) => {
    expect(parseResource(typed)).toMatchObject(expected);
  });

  it.each([
    ['pna.lab:19542', 'Write TCPIP::pna.lab::19542::SOCKET.'],
    ['TCPIP::pna.lab::SOCKET', 'Write TCPIP::pna.lab::5025::SOCKET.'],
    ['TCPIP::pna.lab::5025::INSTR', 'Write TCPIP::pna.lab::5025::SOCKET.'],
    ['/dev/ttyACM0', 'Write ASRL/dev/ttyACM0::INSTR.'],
    ['com3:', 'Write ASRLcom3::INSTR.'],
    ['ASRL0::INSTR', 'counts serial ports from 1'],
    ['GPIB0::16::INSTR', 'USB and GPIB are not supported'],
    ['TCPIP::pna.lab::70000::SOCKET', 'between 1 and 65535'],
  ])('corrects %s', (typed, message) => {
    expect(() => parseResource(typed)).toThrow(message);
  });
});
