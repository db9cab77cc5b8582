import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/scratch.js';
import { read, refusal } from './support/read.js';

const scratch = scratchFolder();
const csv = (content: string | Uint8Array, options = {}) => read(scratch.write('table.csv', content), options);
const CLEAN = 'Time [s],CS,SCK\n-0.353292250,1,0\n0.000009375,0,0\n0.000016460,0,1\n3600.000000001,1,1\n3601,1,1\n';
const CHANGES = [
  [-353_292_250, 1],
  [9375, 0],
  [16_460, 2],
  [3_600_000_000_001, 3],
];

describe('a table of levels', () => {
  it('keeps negative times, a nanosecond after an hour, and the closing row as its end', async () => {
    expect(await csv(CLEAN)).toMatchObject({
      format: 'Saleae Logic 2 CSV',
      changes: CHANGES,
      endTick: 3601e9,
      ticksPerSecond: 1e9,
    });
  });

  it.each([
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['big-endian UTF-16 without a mark', Buffer.from(CLEAN, 'utf16le').swap16()],
    ['bare carriage returns', CLEAN.replaceAll('\n', '\r')],
    ['no final line end', CLEAN.trim()],
    ['tabs', CLEAN.replaceAll(',', '\t')],
    ['quoted decimal commas', CLEAN.replace(/(-?\d+)\.(\d+)/g, '"$1,$2"')],
    ['an exponent', CLEAN.replace('0.000009375', '9.375E-006')],
    ['levels as a script writes them', CLEAN.replace(/,([01])\b/g, ',$1.00E+00')],
    ['blank rows and padding', CLEAN.replaceAll('\n', ',,\n,,,,\n\n')],
    ['a title above the header', `Board 2, run 5\n\n${CLEAN}`],
    ['a title that speaks of time', `Time, date and board\nBoard,2\n${CLEAN}`],
    ['an upper-case header', CLEAN.replace('Time [s]', 'TIME [S]')],
    ['the time column last', CLEAN.replace(/^([^,\n]*),(.*)$/gm, '$2,$1')],
    ['milliseconds', 'Time (ms),CS,SCK\n-353.29225,1,0\n0.009375,0,0\n0.01646,0,1\n3600000.000001,1,1\n'],
  ])('reads the same with %s', async (_, content) => {
    expect(await csv(content)).toMatchObject({ names: ['CS', 'SCK'], changes: CHANGES, error: undefined, notices: [] });
  });

  it('leaves out a column of remarks, and says so', async () => {
    const result = await csv('Time [s],A,B,Remarks\n0,0,1,boot\n1,1,1,\n2,1,0,"white, at last"\n');
    expect(result).toMatchObject({
      names: ['A', 'B'],
      error: undefined,
      notices: [expect.stringContaining('"Remarks"')],
    });
    expect(result.changes).toHaveLength(3);
  });

  it('counts ISO times from the first row, across midnight', async () => {
    const { changes } = await csv(
      'Time [s],A,B\n2022-06-24T23:59:59.999999990+00:00,0,1\n2022-06-25T00:00:00.000000015+00:00,1,1\n',
    );
    expect(changes).toEqual([
      [0, 2],
      [25, 3],
    ]);
  });

  it('restarts after rows of X, so that the gap makes no edge', async () => {
    const { changes, restarts } = await csv('Time [s],A,B\n0,0,1\n1,X,X\n2,1,1\n3,0,1\n4,X,X\n');
    expect(changes).toEqual([
      [0, 2],
      [2e9, 3],
      [3e9, 2],
    ]);
    expect(restarts).toEqual([0, 2e9]);
  });

  it('reads on past a channel that is off throughout', async () => {
    expect(await csv('Time [s],A,B\n0,0,X\n1,1,X\n')).toMatchObject({
      changes: [
        [0, 0],
        [1e9, 1],
      ],
      restarts: [0],
    });
  });

  it.each([
    ['Channel 2,Channel 5,DC', [2, 5, 6]],
    ['D4,D7,D9', [4, 7, 9]],
    ['WR,D0,D1', [0, 1, 2]],
    ['SCK,Channel 0,DC', [0, 1, 2]],
  ])('numbers the channels %s as %j', async (titles, numbers) => {
    expect((await csv(`Time [s],${titles}\n0,0,0,0\n`)).channels.map(({ number }) => number)).toEqual(numbers);
  });

  it('reads Kingst names in GB2312', async () => {
    const content = Buffer.concat([
      Buffer.from('Time[s], '),
      Buffer.from('cab1d6d3', 'hex'),
      Buffer.from(', CH1\n0.0, 1, 0\n'),
    ]);
    expect((await csv(content)).names).toEqual(['时钟', 'CH1']);
  });

  it.each([
    ['Hex', '10', 16],
    ['Dec', '10', 10],
    ['Bin', '0b  0001  0010', 18],
  ])('reads the Logic 1.x word column Data[%s]', async (radix, cell, word) => {
    const { changes, names } = await csv(`Time[s], Data[${radix}]\n0.000000000000000, 0\n0.633994500000000, ${cell}\n`);
    expect(changes).toEqual([
      [0, 0],
      [633_994_500, word],
    ]);
    expect(names).toHaveLength(16);
  });

  it('reads WaveForms, by pin and as raw data', async () => {
    const top = '#Digilent WaveForms Logic Analyzer Acquisition\n#Sample rate: 2e+06Hz\n#Samples: 3\n\n';
    const expected = {
      format: 'WaveForms CSV',
      sampleRate: 2e6,
      changes: [
        [-500, 1],
        [500, 2],
      ],
    };
    expect(await csv(`${top}Time (s),DIO 0,DIO 1\n-5e-07,1,0\n0,1,0\n5e-07,0,1\n`)).toMatchObject(expected);
    expect(await csv(`${top}Time (s),Data\n-5e-07,1\n0,1\n5e-07,2\n`)).toMatchObject(expected);
  });

  it('takes sample numbers with the given rate, and without one says that it has no times', async () => {
    const text = 'Sample, A, B\n0, 1, 0\n5000000000, 0, 1\n';
    expect(await csv(text, { sampleRate: 24e6 })).toMatchObject({
      timing: 'sampled',
      ticksPerSecond: 24e6,
      changes: [
        [0, 1],
        [5e9, 2],
      ],
    });
    expect(await csv(text)).toMatchObject({ timing: 'none', notices: [expect.stringContaining('--sample-rate')] });
  });

  it('reads a file without titles', async () => {
    expect(await csv('0.5, 1, 0\n0.75, 0, 1\n')).toMatchObject({
      names: ['Channel 0', 'Channel 1'],
      changes: [
        [5e8, 1],
        [7.5e8, 2],
      ],
    });
  });

  it("counts rows where sigrok's conversion of a VCD gives each the time 0", async () => {
    const text = 'META samplerate: 1000000\n; Channels (2/2): A, B\nmicroseconds,logic,logic\n0,1,0\n0,1,0\n0,0,1\n';
    expect(await csv(text)).toMatchObject({
      names: ['A', 'B'],
      ticksPerSecond: 1e6,
      changes: [
        [0, 1],
        [2, 2],
      ],
    });
  });

  it("does not trust times that count only the rows which sigrok's dedup kept", async () => {
    const rows = Array.from({ length: 100 }, (_, row) => `${row},${row & 1},0\n`).join('');
    const result = await csv(`; Samplerate: 1 MHz\nmicroseconds,logic,logic\n${rows}`);
    expect(result).toMatchObject({ timing: 'none', notices: [expect.stringContaining('dedup')] });
  });

  it('does not take whole numbers of no stated unit for seconds', async () => {
    expect((await csv('Time,A,B\n0,0,0\n40,1,0\n')).timing).toBe('none');
  });

  it('merges rows that share a time, and says so', async () => {
    const { changes, notices } = await csv('Time [s],A,B\n0,0,0\n1,1,0\n1,1,1\n');
    expect(changes).toEqual([
      [0, 0],
      [1e9, 3],
    ]);
    expect(notices[0]).toMatch(/spreadsheet rounded/);
  });

  it.each([
    ['0,0,0\n1.23E-01,1,0\n1.23E-01,0,0\n', /line 4: a channel changes twice at one time, so the times were rounded/],
    ['0,0,0\n2,1,0\n1,0,0\n', /line 4: the time "1" is before/],
    ['0,0,0\n1,1,0\n2,0,7\n3,1,0\n', /line 4: "7" is not a logic level/],
    ['0,0,0\n#DIV/0!,1,0\n', /line 3: "#DIV\/0!" is not a time/],
    ['0,0,0\n1,1\n2,0,0\n', /line 3: it has 2 cells, not 3/],
    ['0,3.297,0.002\n1,3.301,-0.004\n', /"A" holds analog values such as "3.297"/],
  ])('names the cause in %j', async (rows, message) => {
    expect(await refusal(scratch.write('bad.csv', `Time [s],A,B\n${rows}`))).toMatch(message);
  });
});
