import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { diff } from '../../src/jobs/diff.js';
import { extract } from '../../src/jobs/extract.js';
import { OUTPUT_FORMS } from '../../src/sequence/output-forms.js';
import { COMMON, FORMS, read } from '../sequence/support.js';
import { Parallel, Spi } from '../support/bit-bang.js';
import { lcdtrace } from '../support/cli.js';
import { hasShared, shared } from '../support/outside.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
const host = new Spi().boot().fill(0, 0, 4, 4, 0xf800);
const options = { map: host.map, bus: 'spi4', controller: 'st7789' };
const flags = Object.entries(options).flatMap(([key, value]) => [`--${key}`, value]);
const boot = scratch.write('boot.csv', host.csv());
const right = scratch.write(
  'right.init',
  'reset\ndelay 120\ncommand SLPOUT\ndelay 120\ncommand COLMOD 0x55\ncommand DISPON\n',
);
const wrong = scratch.write('wrong.init', 'command SLPOUT\ndelay 120\ncommand COLMOD 0x66\ncommand DISPON\n');

describe('lcdtrace diff', () => {
  test('a match exits with 0', () => {
    expect(lcdtrace(['diff', right, boot, ...flags])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Match (3 commands'),
    });
  });

  test('a difference exits with 1, and is shown with its context', () => {
    const { code, stdout } = lcdtrace(['diff', wrong, boot, ...flags]);
    expect(code).toBe(1);
    expect(stdout).toMatch(
      / 11 SLPOUT\n- +line 3 +3A COLMOD +66\n\+ +271\.00\d ms {2}3A COLMOD +55\n! changed {2}COLMOD: expected 18 bits a pixel \(66h\), got 16 \(55h\) at 271\.00\d ms\n.* 29 DISPON/,
    );
  });

  test('--json gives the fixed keys', () => {
    expect(lcdtrace(['diff', wrong, boot, ...flags, '--json']).json()).toMatchObject({
      schema: 1,
      match: false,
      differences: [{ kind: 'changed', opcode: 58, expected: { line: 3, params: [0x66] }, actual: { params: [0x55] } }],
    });
  });

  test('either side can be standard input', () => {
    expect(lcdtrace(['diff', '-', boot, ...flags], { input: readFileSync(right) }).code).toBe(0);
    expect(lcdtrace(['diff', right, '-', ...flags], { input: readFileSync(boot) }).code).toBe(0);
  });

  test('something unresolved is no match, until it is defined or ignored', async () => {
    const source = scratch.write('driver.c', 'WriteComm(0x11);\nWriteComm(0x3A); WriteData(DEPTH);\nWriteComm(0x29);');
    const { code, stdout } = lcdtrace(['diff', source, boot, ...flags]);
    expect(code).toBe(1);
    expect(stdout).toMatch(/line 2: the value of "DEPTH" is not known[\s\S]*Not settled/);
    expect((await diff(source, boot, { ...options, define: 'DEPTH=0x55' })).match).toBe(true);
    expect((await diff(source, boot, { ...options, ignore: 'COLMOD' })).match).toBe(true);
  });

  test('a file without commands exits with 2', () => {
    const empty = scratch.write('empty.c', '// nothing\n');
    expect(lcdtrace(['diff', empty, empty])).toMatchObject({ code: 2, stderr: expect.stringContaining('no commands') });
  });

  test.each(Object.entries(FORMS))('%s is told from a capture, and matches one', async (name, text) => {
    expect(await diff(scratch.write(name, text), boot, options)).toMatchObject({ match: true });
  });

  test('a capture that is damaged after the init is no match', async () => {
    const damaged = scratch.write('damaged.csv', `${readFileSync(boot, 'utf8')}oops,1,1,1,1,1\n9,1,1,1,1,1\n`);
    await expect(diff(right, damaged, options)).rejects.toThrow('damaged.csv');
  });

  test('without an rst line, the reset is said to be unchecked', async () => {
    const { match, notices } = await diff(right, boot, { ...options, map: 'cs=cs,clk=clk,mosi=mosi,dc=dc,rst=none' });
    expect(match).toBe(true);
    expect(notices).toContainEqual(expect.stringContaining('The reset pulse was not checked'));
  });

  test('two captures match despite jitter and different pictures', async () => {
    const other = new Spi()
      .reset(2, 141)
      .command(0x11)
      .waitMs(113)
      .command(0x3a, [0x55])
      .command(0x29)
      .fill(1, 1, 2, 2, 0);
    expect((await diff(boot, scratch.write('other.csv', other.csv()), options)).match).toBe(true);
  });
});

describe('lcdtrace extract', () => {
  test('prints the init as .init, without the drawing', async () => {
    const { code, stdout } = lcdtrace(['extract', boot, ...flags]);
    expect(code).toBe(0);
    expect((await read(stdout)).spelt).toBe(`reset; 150ms; ${COMMON}`);
  });

  test.each(OUTPUT_FORMS)('--as %s matches its capture from either side', async (as) => {
    const file = scratch.write(`extracted-${as}`, (await extract(boot, { ...options, as })).text);
    expect(await diff(file, boot, { map: host.map, bus: 'spi4' })).toMatchObject({
      match: true,
      controller: 'st7789v2',
    });
    expect((await diff(boot, file, options)).match).toBe(true);
  });

  test.each(['init', 'c'] as const)(
    "--as %s holds the HX8310-A's 16-bit registers, and a changed one is found",
    async (as) => {
      const wires = (entryMode: number) =>
        new Parallel(16)
          .reset()
          .command(0x00, [1])
          .waitMs(10)
          .command(0x03, [entryMode])
          .command(0x07, [0x37])
          .command(0x21, [0])
          .command(0x22, [0xf800, 0xf800]);
      const index = { map: wires(0).map, bus: '8080-16', controller: 'hx8310' };
      const [good, bad] = [0x1030, 0x1038].map((mode) => scratch.write(`hx-${mode}.csv`, wires(mode).csv()));
      const { text } = await extract(good, { ...index, as });
      expect((await read(text)).spelt).toBe('reset; 150ms; 00 01; 10ms; 03 1030; 07 37');
      const file = scratch.write(`hx.${as}`, text);
      expect((await diff(file, good, index)).match).toBe(true);
      expect((await diff(file, bad, index)).differences).toMatchObject([{ kind: 'changed', opcode: 3 }]);
    },
  );

  test('a capture of drawing alone is refused', async () => {
    const drawing = scratch.write('drawing.csv', new Spi().fill(0, 0, 2, 2, 0).csv());
    await expect(extract(drawing, options)).rejects.toThrow('holds no init');
  });
});

describe.skipIf(!hasShared())('real captures', () => {
  const watch = shared('captures/gc9a01-watch.sr');
  const watchOptions = { map: 'clk=0,mosi=1,rst=2,dc=3,cs=4', controller: 'gc9a01' };

  test("the GC9A01 watch sends TFT_eSPI's 49 commands, but waits 50 ms after reset where TFT_eSPI waits 150", async () => {
    const drivers = JSON.parse(readFileSync(shared('working-inits.json'), 'utf8'));
    const driver = drivers.find(({ driver }) => driver === 'TFT_eSPI GC9A01');
    const commands = driver.steps
      .map(({ cmd, params, delay_ms }) => `command ${cmd} ${params.join(' ')}\ndelay ${delay_ms}\n`)
      .join('');
    expect(await diff(scratch.write('tft.init', commands), watch, watchOptions)).toMatchObject({
      match: true,
      notices: expect.arrayContaining([
        'Not compared: 4 commands after the expected sequence (MADCTL, CASET, RASET, RAMWR).',
      ]),
    });
    const withReset = scratch.write('tft-reset.init', `reset\ndelay ${driver.reset_wait_ms}\n${commands}`);
    expect((await diff(withReset, watch, watchOptions)).differences).toMatchObject([
      {
        kind: 'short-wait',
        message: 'Reset pulse: expected a wait of at least 150 ms after it, got 50 ms at 579.381 ms',
      },
    ]);
  });

  test("the watch's init is its first 50 commands", async () => {
    const logged = readFileSync(shared('captures/expected/gc9a01-watch.txt'), 'utf8').split('\n').slice(0, 50);
    const { spelt } = await read((await extract(watch, watchOptions)).text);
    expect(spelt.split('; ').filter((step) => !/ms|reset/.test(step))).toEqual(logged);
  });

  test('an undersampled capture gives neither an init nor a diff', async () => {
    const [path, map] = [shared('captures/m6-band-undersampled.sal'), 'mosi=0,clk=1,dc=2,cs=3'];
    await expect(extract(path, { map })).rejects.toThrow('sampled too slowly');
    await expect(diff(right, path, { map })).rejects.toThrow('sampled too slowly');
  });
});
