import { describe, expect, it } from 'vitest';
import { pack, RATE, SALEAE, salChunk, salHeader } from '../support/analyzer-writers.js';
import { scratchFolder } from '../support/scratch.js';
import { read, refusal } from './support/read.js';
import { zip } from './support/writers.js';

const scratch = scratchFolder();
const archive = (members: Record<string, string | Uint8Array>) => scratch.write('archive', zip(members));

describe('a .sr', () => {
  const metadata =
    '[device 1]\ncapturefile = logic-1\nsamplerate = 2 mHz\nprobe2 = A\\\\B\nprobe8=C\nprobe9=D\nunitsize=1\n';

  it('keeps the bit of each probe, and drops probes that are not stored', async () => {
    expect(await read(archive({ metadata, 'logic-1': Buffer.of(0x01, 0x02, 0x7e, 0x80) }))).toMatchObject({
      channels: [
        { name: 'A\\B', number: 1 },
        { name: 'C', number: 7 },
      ],
      sampleRate: 2e6,
      changes: [
        [0, 0],
        [1, 1],
        [3, 2],
      ],
      endTick: 4,
    });
  });

  it("takes the user's rate over its own", async () => {
    expect((await read(archive({ metadata, 'logic-1': 'a' }), { sampleRate: 5e6 })).ticksPerSecond).toBe(5e6);
  });

  it('with only analog channels is refused', async () => {
    expect(await refusal(archive({ metadata: '[device 1]\nanalog1=A0\n' }))).toMatch(/no digital channels/);
  });
});

describe('a .sal', () => {
  const sal = (parts: Buffer[], meta = {}) =>
    archive({ 'meta.json': JSON.stringify(meta), 'digital-0.bin': Buffer.concat(parts) });

  it.each([1, 2, 3])('of version %i reads 0C as 13 samples and 5F 9F 7F as 512,000', async (version) => {
    const path = sal([salHeader(version, 1), salChunk(version, 0, 512_014, 1, [0x0c, 0x5f, 0x9f, 0x7f, 0x00])]);
    expect(await read(path)).toMatchObject({
      changes: [
        [0, 1],
        [13, 0],
        [512_013, 1],
      ],
      endTick: 512_014,
      sampleRate: RATE,
    });
  });

  it('is clipped to its trim range, and puts time 0 at the trigger', async () => {
    const path = sal([salHeader(3, 1, [15, 35]), salChunk(3, 0, 50, 0, [9, 9, 9, 9, 9])], {
      data: { digitalTriggerTime: 20 / RATE },
    });
    expect(await read(path)).toMatchObject({
      changes: [
        [-5, 1],
        [0, 0],
        [10, 1],
      ],
      endTick: 15,
    });
  });

  it("takes a channel's number and name from meta.json", async () => {
    const rowsSettings = [{ name: 'SCK', channel: { type: 'Digital', deviceChannel: 6 } }];
    const meta = { binData: [{ file: './digital-0.bin', deviceChannel: 6 }], data: { rowsSettings } };
    expect((await read(sal([salHeader(3, 0)], meta))).channels).toEqual([{ name: 'SCK', number: 6 }]);
  });

  it.each([
    ['version 4', [salHeader(4, 0)], /version 4 .* File > Export Data/],
    ['runs that miss the length of their chunk', [salHeader(3, 1), salChunk(3, 0, 50, 0, [9, 9])], /damaged/],
    ['a raw lead byte', [salHeader(3, 1), salChunk(3, 0, 1, 0, [0x80])], /layout that is not known/],
  ])('with %s is refused', async (_, parts, message) => {
    expect(await refusal(sal(parts))).toMatch(message);
  });
});

describe('a binary export', () => {
  it('of version 1 restarts after the gap between two chunks', async () => {
    const chunk = (level: number, begin: number) =>
      pack('u4 f8 f8 f8 u8 f8', level, 1e8, begin, begin + 1, 1, begin + 0.0003731000000000001);
    const path = scratch.write(
      'gaps/digital_3.bin',
      Buffer.concat([SALEAE, pack('u4 u4 u8', 1, 0, 2), chunk(1, -1), chunk(0, 2)]),
    );
    expect(await read(path)).toMatchObject({
      channels: [{ name: 'Channel 3', number: 3 }],
      sampleRate: 1e8,
      changes: [
        [-1e9, 1],
        [-999_626_900, 0],
        [2e9, 0],
        [2_000_373_100, 1],
      ],
      restarts: [-1e9, 2e9],
    });
  });

  it('ends for all channels where one is cut off', async () => {
    const channel = (...times: number[]) =>
      Buffer.concat([SALEAE, pack('u4 u4 u4 f8 f8 u8', 0, 0, 0, 0, 9, 2), ...times.map((time) => pack('f8', time))]);
    scratch.write('cut/digital_0.bin', channel(1, 4));
    const { changes, notices } = await read(scratch.write('cut/digital_1.bin', channel(2)));
    expect(changes).toEqual([
      [0, 0],
      [1e9, 1],
      [2e9, 3],
    ]);
    expect(notices[0]).toMatch(/digital_1.bin is cut off/);
  });

  it('of an analog channel is refused', async () => {
    expect(await refusal(scratch.write('analog_0.bin', Buffer.concat([SALEAE, pack('u4 u4 f8', 0, 1, 0)])))).toMatch(
      /analog channel/,
    );
  });
});

describe('a .dsl', () => {
  it('has the earliest sample in the lowest bit, and pairs names with folders in order', async () => {
    const header = '[header]\ntotal samples = 999\nsamplerate = 50 MHz\nprobe0 = SDI\nprobe1 = SCK\n';
    expect(await read(archive({ header, 'L-2/0': Buffer.of(0x01), 'L-10/0': Buffer.of(0xc0) }))).toMatchObject({
      channels: [
        { name: 'SDI', number: 2 },
        { name: 'SCK', number: 10 },
      ],
      changes: [
        [0, 1],
        [1, 0],
        [6, 2],
      ],
      endTick: 8,
    });
  });

  it('from the oscilloscope mode is refused', async () => {
    expect(await refusal(archive({ header: '[header]\ndevice mode = 1\n' }))).toMatch(/oscilloscope/);
  });
});
