import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/scratch.js';
import { clockedWords, read, refusal } from './support/read.js';

const scratch = scratchFolder();
const file = (...lines: string[]) => scratch.write('words.csv', `${lines.join('\n')}\n`);
const spiExport = (cells: string[]) =>
  file('Time [s],Packet ID,MOSI,MISO', ...cells.map((cell, n) => `0.00${n + 1},0,${cell},`));
const TABLE = 'name,type,start_time,duration,"mosi","miso","data"';

describe("Saleae's SPI export", () => {
  it.each([
    ['hex', ['0x2C', '0x22', '0x11', '0x35', '0x20', '0x22']],
    ['decimal', ['44', '34', '17', '53', '32', '34']],
    [
      'binary',
      ['0b  0010  1100', '0b  0010  0010', '0b  0001  0001', '0b  0011  0101', '0b  0010  0000', '0b  0010  0010'],
    ],
    ['ASCII', ['COMMA', '"', "'17'", '5', "' '", '"']],
    ['ASCII and hex', ['COMMA (0x2C)', '" (0x22)', "'17' (0x11)", '5 (0x35)', "' ' (0x20)", '" (0x22)']],
  ])('is read in %s', async (_, cells) => {
    const { changes, names, timing } = await read(spiExport(cells));
    expect([names, timing]).toEqual([['CLK', 'MOSI'], 'words']);
    expect(clockedWords(changes, 0, 1, 8)).toEqual([0x2c, 0x22, 0x11, 0x35, 0x20, 0x22]);
  });

  it('gives a word of three hex digits nine clocks, the first at its time', async () => {
    const { changes } = await read(spiExport(['0x02A', '0x1EF']));
    expect(clockedWords(changes, 0, 1, 9)).toEqual([0x02a, 0x1ef]);
    expect(changes.find(([, level]) => level & 1)?.[0]).toBe(1e6);
  });

  it('frames each packet with CS, and holds a D/C line on MISO through each word', async () => {
    const { changes, names } = await read(
      file('Time [s],Packet ID,MOSI,MISO', '0.1,0,0x3A,0x00', '0.2,0,0x55,0xFF', '0.2,1,0x29,0x00'),
    );
    const edgesOf = (mask: number) =>
      changes.filter(([, level], at) => at > 0 && (level ^ changes[at - 1][1]) & mask).length;
    expect(names).toEqual(['CS', 'CLK', 'MOSI', 'MISO']);
    expect(clockedWords(changes, 1, 3, 8)).toEqual([0x00, 0xff, 0x00]);
    expect(clockedWords(changes, 1, 0, 8)).toEqual([0, 0, 0]);
    expect([edgesOf(1), edgesOf(8)]).toEqual([3, 2]);
  });
});

describe('a parallel export', () => {
  it('latches each word as WR rises', async () => {
    const { changes, names } = await read(
      file('Time [s],Value', '0.0000125,0x002A', '0.0000126,0x8100', '0.0000127,0x8100'),
    );
    expect([names[0], names[1], names[16]]).toEqual(['WR', 'D0', 'D15']);
    const latched = changes.slice(1).filter(([, level]) => level & 1);
    expect(latched.map(([time, level]) => [time, level >> 1])).toEqual([
      [12_500, 0x2a],
      [12_600, 0x8100],
      [12_700, 0x8100],
    ]);
  });

  it('drops a last value that is cut short', async () => {
    const { changes, notices } = await read(scratch.write('cut.csv', 'Time [s],Value\n0.1,0x002A\n0.2,0x01'));
    expect(changes.at(-1)).toEqual([1e8, (0x2a << 1) | 1]);
    expect(notices[0]).toMatch(/cut off/);
  });
});

describe("Logic 2's data table", () => {
  it('reads the SPI rows from among those of other analyzers', async () => {
    const { changes, names } = await read(
      file(
        TABLE,
        '"SPI","enable",1,2e-09,,,',
        '"Async Serial","data",0.5,1,,,0x41',
        '"SPI","result",1.5,1e-6,0x2A,,',
        '"SPI","disable",2,2e-09,,,',
      ),
    );
    expect(names).toEqual(['CS', 'CLK', 'MOSI']);
    expect(clockedWords(changes, 1, 2, 8)).toEqual([0x2a]);
    expect([changes[1], changes.at(-1)]).toEqual([
      [1e9, 0],
      [2e9, 1],
    ]);
  });

  it.each([
    ['0x002A', '0x01EF'],
    ['0 42', '1 239'],
  ])('takes %s and %s as words of nine bits, and says so', async (first, second) => {
    const { changes, notices } = await read(
      file(TABLE, `"SPI","result",1,0,${first},,`, `"SPI","result",2,0,${second},,`),
    );
    expect(clockedWords(changes, 0, 1, 9)).toEqual([0x02a, 0x1ef]);
    expect(notices[0]).toMatch(/9 was assumed/);
  });

  it('reads the rows of Simple Parallel', async () => {
    const { changes } = await read(file(TABLE, '"Simple Parallel","data",1,0,,,0x000000000000012C'));
    expect(changes.at(-1)).toEqual([1e9, (0x12c << 1) | 1]);
  });

  it.each([
    [['"SPI","result",1,0,".",,', '"SPI","result",2,0,"*",,'], /ASCII radix .* hexadecimal/],
    [['"Async Serial","data",1,0,,,0x41'], /no SPI or parallel words/],
  ])('refuses the rows %j', async (rows, message) => {
    expect(await refusal(file(TABLE, ...rows))).toMatch(message);
  });
});

describe("DSView's decoder export", () => {
  const TITLES = 'Id,Time[ns],0:SPI: MOSI data';

  it('has bare hex and nanoseconds', async () => {
    const { changes } = await read(file(TITLES, '1,1000.00,11', '2,2000.00,1E'));
    expect(clockedWords(changes, 0, 1, 8)).toEqual([0x11, 0x1e]);
    expect(changes.find(([, level]) => level & 1)?.[0]).toBe(1000);
  });

  it('is refused in decimal, which would pass for hex', async () => {
    expect(await refusal(file(TITLES, '1,1000.00,17', '2,2000.00,120'))).toMatch(/not padded hexadecimal/);
  });
});
