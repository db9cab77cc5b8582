import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/scratch.js';
import { read, refusal } from './support/read.js';
import { binaryChannel, WRITERS, waveformOf, zip } from './support/writers.js';

const scratch = scratchFolder();
const wave = waveformOf(
  3,
  Array.from({ length: 60 }, (_, index) => [1 + (index % 4) ** 3, index * 5]),
);
const rows = (make: (index: number) => string) => Array.from({ length: 20 }, (_, index) => make(index + 10)).join('');

const FILES: Record<string, string | Uint8Array> = {
  ...Object.fromEntries(Object.entries(WRITERS).map(([format, write]) => [format, write(wave, 0)])),
  'deflated .sr': WRITERS['.sr'](wave),
  'binary export': binaryChannel(wave, 0),
  'SPI export': `Time [s],Packet ID,MOSI,MISO\n${rows((n) => `0.0${n},${n >> 2},0x${n},0xFF\n`)}`,
  'parallel export': `Time [s],Value\n${rows((n) => `0.0${n},0x01${n}\n`)}`,
  'data table': `name,type,start_time,duration,mosi\n${rows((n) => `"SPI","enable",${n},0,\n"SPI","result",${n}.5,0,0x${n}\n`)}`,
  'DSView words': `Id,Time[ns],0:SPI: MOSI data\n${rows((n) => `${n},${n}000.00,1${n}\n`)}`,
};

const bytes = fc.oneof(fc.nat(255), fc.constantFrom(0, 0xff, ...Buffer.from('019-e",\n$# ')));
const mutations = fc.array(fc.tuple(fc.nat(), bytes), { minLength: 1, maxLength: 4 });

describe('a damaged file', () => {
  it.each(Object.keys(FILES))('in the format %s gives a result or an error that names it', async (format) => {
    const property = fc.asyncProperty(mutations, fc.option(fc.nat(), { freq: 2 }), async (edits, cut) => {
      const content = Buffer.from(FILES[format]);
      for (const [place, byte] of edits) content[place % content.length] = byte;
      const path = scratch.write('damaged', cut === null ? content : content.subarray(0, cut % content.length));
      expect((await refusal(path)) ?? path).toContain(path);
    });
    await fc.assert(property, { seed: 4, numRuns: Number(process.env.FUZZ_RUNS ?? 40), endOnFailure: true });
  });

  it('fails its checksum if a bit of a deflated member has flipped', async () => {
    const content = Buffer.from(WRITERS['.sr'](wave));
    content[content.lastIndexOf('PK\x01\x02') + 16] ^= 1;
    expect(await refusal(scratch.write('crc.sr', content))).toMatch(/its member "logic-1-1" is damaged/);
  });

  it('is read up to a missing member', async () => {
    const members = unzipSync(WRITERS['.sr'](wave) as Uint8Array);
    const { changes, error } = await read(scratch.write('hole.sr', zip({ ...members, 'logic-1-3': 'abc' })));
    expect(changes).toEqual(wave.changes);
    expect(error).toMatch(/"logic-1-2" is missing/);
  });
});

describe('a file that is cut off', () => {
  it.each(['Logic 2 CSV', 'quoted CSV', 'sigrok CSV', 'VCD of a vector'])(
    'in the format %s is read up to any cut',
    async (format) => {
      const text = FILES[format] as string;
      const whole = await read(scratch.write('whole', text));
      for (let cut = 1; cut < 30; cut++) {
        const { changes, error } = await read(scratch.write('cut', text.slice(0, -cut)));
        expect(error).toBeUndefined();
        expect(changes).toEqual(whole.changes.slice(0, Math.max(changes.length, whole.changes.length - 3)));
      }
    },
  );

  it('in the middle of a row says so', async () => {
    const { changes, notices } = await read(scratch.write('cut.csv', 'Time [s],A,B\n0,0,1\n1,1,1\n2,0'));
    expect(changes).toEqual([
      [0, 2],
      [1e9, 3],
    ]);
    expect(notices).toEqual([expect.stringContaining('is cut off in its last row')]);
  });

  it('inside its gzip data gives what precedes the cut', async () => {
    const { changes, error, notices } = await read(
      scratch.write('cut.gz', gzipSync(FILES['Logic 2 CSV']).subarray(0, -40)),
    );
    expect(error).toBeUndefined();
    expect(changes.length).toBeGreaterThan(40);
    expect(notices[0]).toMatch(/cut off inside its gzip data/);
  });
});
