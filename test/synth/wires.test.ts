// The bits on the wires, against strings written out from the datasheets. No decoder takes part.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { command } from '../../src/synth/steps.js';
import { type GenerateOptions, generateCapture } from '../support/generated.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();

/** Six-bit 101101 010011 111001, then 000111 110000 011110. */
const picture = { width: 2, height: 1, data: Uint8Array.of(0xb4, 0x4c, 0xe4, 255, 0x1c, 0xc0, 0x78, 255) };

function rowsOf(options: GenerateOptions) {
  const { path, names } = generateCapture(scratch.path('wires.csv'), { picture, ...options });
  const rows = readFileSync(path, 'utf8').trim().split('\n').slice(1);
  return rows.map((row) => Object.fromEntries(row.split(',').map((cell, at) => [names[at - 1] ?? 'time', cell])));
}

/** The rows at which `clock` goes to `level`. */
function edges(options: GenerateOptions, clock: string, level = '1') {
  return rowsOf(options).filter((row, at, rows) => at > 0 && row[clock] === level && rows[at - 1][clock] !== level);
}

const serial = (options: GenerateOptions, line = 'MOSI') =>
  edges(options, 'SCK')
    .map((row) => row[line])
    .join('');
const word = (row: Record<string, string>) =>
  Object.keys(row)
    .filter((name) => /^D\d/.test(name))
    .map((name) => row[name])
    .reverse()
    .join('');
const bits = (text: string) => text.replaceAll(' ', '');
const endingIn = (text: string) => new RegExp(`${bits(text)}$`);

describe('serial buses', () => {
  it.each([
    [12, '1011 0100 1110 0001 1100 0111'],
    [16, '10110 010011 11100 00011 110000 01111'],
    [18, '10110100 01001100 11100100 00011100 11000000 01111000'],
  ] as const)('4-wire SPI sends 2Ch and then %i-bit pixels', (depth, pixels) => {
    expect(serial({ depth })).toMatch(endingIn(`00101100 ${pixels}`));
    expect(serial({ depth }, 'DC')).toMatch(endingIn(`00000000 ${pixels.replaceAll('0', '1')}`));
  });

  it('3-wire SPI puts D/C before each byte', () => {
    expect(serial({ bus: 'spi3', init: [command(0x3a, 0x55)], frames: 0 })).toBe(bits('0 00111010 1 01010101'));
  });

  it('the GC9A01A takes the high byte on the first lane and the low byte on the second', () => {
    const options = { controller: 'gc9a01a', bus: 'spi3', init: [command(0xfe), command(0xef), command(0xe9, 0x08)] };
    expect(serial(options)).toMatch(endingIn('0 00101100 1 10110010 1 00011110'));
    expect(serial(options, 'MOSI2')).toMatch(endingIn('1 01111100 1 00001111'));
  });

  it('RDDID is answered after one dummy clock, on MISO where there is one', () => {
    const options = { init: [command(0x04)], frames: 0 };
    const reply = '0 10000101 10000101 01010010';
    expect(serial(options)).toBe(bits(`00000100 ${reply}`));
    expect(serial({ ...options, miso: true }, 'MISO')).toBe(bits(`00000000 ${reply}`));
  });

  it('the HX8310-A gets 70h before an index, 72h before a value, and 73h and a dummy byte before a reply', () => {
    const options = { controller: 'hx8310a', bus: 'spi-start-byte', frames: 0 };
    expect(serial({ ...options, init: [command(0x05, 0x1030)] })).toBe(
      bits('01110000 00000000 00000101 01110010 00010000 00110000'),
    );
    expect(serial({ ...options, init: [command(0x00)] })).toMatch(endingIn('01110011 00000000 10000011 00010000'));
  });

  it.each([
    [0, '0', '1'],
    [1, '0', '0'],
    [2, '1', '0'],
    [3, '1', '1'],
  ] as const)('in mode %i the clock idles at %s, and data is steady as it goes to %s', (spiMode, idle, taking) => {
    const options = { spiMode, init: [command(0xa5)], frames: 0 };
    const rows = rowsOf(options);
    expect([rows[0].SCK, rows[rows.length - 1].SCK]).toEqual([idle, idle]);
    expect(edges(options, 'SCK', taking).map(({ MOSI }) => MOSI)).toEqual([...'10100101']);
  });
});

describe('parallel buses', () => {
  it.each([
    ['8080-9', ['000101100', '101101010', '011111001', '000111110', '000011110']],
    ['8080-16', ['0000000000101100', '1011010001001100', '1110010000011100', '1100000001111000']],
    ['8080ii-18', ['000000000001011000', '101101010011111001', '000111110000011110']],
  ])('%s carries 2Ch and two 18-bit pixels', (bus, words) => {
    expect(edges({ bus, depth: 18 }, 'WR').map(word).slice(-words.length)).toEqual(words);
  });

  it('the 18-bit 68-system bus has an index on DB8 to DB1, and is read with R/W high as E falls', () => {
    const cycles = edges(
      { controller: 'hx8310a', bus: '6800-18', init: [command(7), command(0)], frames: 0 },
      'E',
      '0',
    );
    expect(cycles.map((row) => `${row.DC} ${row.RW} ${word(row)}`)).toEqual([
      '0 0 000000000000001110',
      '0 0 000000000000000000',
      '1 1 100000110000100000',
    ]);
  });
});

describe('RGB buses', () => {
  it.each([
    ['rgb6', ['101101', '010011', '111001', '000111', '110000', '011110']],
    ['rgb16', ['1011001001111100', '0001111000001111']],
    ['rgb18', ['101101010011111001', '000111110000011110']],
  ])('%s carries the pixels while DE is high', (bus, words) => {
    const active = edges({ bus }, 'PCLK').filter(({ DE }) => DE === '1');
    expect(active.map(word)).toEqual(words);
  });

  it('in HV mode the first pixel comes VBP lines and HBP clocks after the leading edges of the syncs', () => {
    const init = [command(0xb0, 0x11, 0xf0), command(0xb1, 0x60, 8, 20)];
    const clocks = edges({ bus: 'spi3+rgb18', init }, 'PCLK');
    const frame = clocks.slice(clocks.findIndex(({ VSYNC }) => VSYNC === '0'));
    const line = frame.findIndex(({ HSYNC }, at) => at > 0 && HSYNC === '0' && frame[at - 1].HSYNC === '1');
    expect(frame.findIndex((row) => word(row) === '101101010011111001')).toBe(8 * line + 20);
    expect(frame[0].DE).toBeUndefined();
  });
});
