import { spawnSync } from 'node:child_process';
import { existsSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { PNG } from 'pngjs';
import { describe, expect, it } from 'vitest';
import { Spi } from '../support/bit-bang.js';
import { CLI, lcdtrace } from '../support/cli.js';
import { hasProgram } from '../support/outside.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
const CHIP = ['--controller', 'ST7789'];
const csv = new Spi().boot().command(0x36, [0x60]).fill(0, 0, 4, 4, 0xf800).fill(0, 0, 4, 4, 0x07e0).csv();
const capture = scratch.write('boot.csv', csv);

function dots(count: number) {
  const spi = new Spi().boot();
  for (let n = 0; n < count; n++) spi.fill(n % 200, Math.floor(n / 200), 1, 1, 0xffff);
  return scratch.write(`dots-${count}.csv`, spi.command(0x21).csv());
}

describe('lcdtrace decode', () => {
  it('refuses a stretch that ends before it starts', () => {
    const { stderr, code } = lcdtrace(['decode', capture, '--from', '5s', '--to', '1s']);
    expect([code, stderr]).toEqual([2, expect.stringContaining('--from is later than --to')]);
  });

  it('logs times, bytes and meanings, with resets, waits and frames, and no colour in a pipe', () => {
    const { stdout, stderr, code } = lcdtrace(['decode', capture, ...CHIP], { env: { FORCE_COLOR: '1' } });
    expect([code, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(/0\.001 ms +reset +pin low for 1 ms\n +wait 150 ms\n +151\.001 ms {2}11 SLPOUT/);
    expect(stdout).toMatch(/36 MADCTL +60 +landscape \(MV, MX\), RGB order/);
    expect(stdout).toMatch(/2C RAMWR +16 px +4x4 at 0,0 in .*\n.*frame 1\n.*2A CASET/);
    expect(stdout).not.toContain('\x1b');
  });

  it('writes JSON, the last frame and every frame', () => {
    const [png, folder] = [scratch.path('out/last.png'), scratch.path('frames')];
    const result = lcdtrace(['decode', capture, ...CHIP, '--json', '--png', png, '--frames', folder]).json();
    expect(result).toMatchObject({ schema: 1, controller: 'st7789v2', bus: 'spi4', pins: { cs: 'cs', clk: 'clk' } });
    expect(result.commands.at(-1)).toMatchObject({ opcode: 44, name: 'RAMWR', params: [], pixels: 16 });
    expect(result.frames.map(({ file }) => file)).toEqual([`${folder}/0001.png`, `${folder}/0002.png`]);
    const [first, last] = [result.frames[0].file, png].map((file) => PNG.sync.read(readFileSync(file)));
    expect([last.width, last.height, ...last.data.subarray(0, 4), last.data[4 * 4 + 3]]).toEqual([
      320, 240, 4, 255, 4, 255, 0,
    ]);
    expect([...first.data.subarray(0, 4)]).toEqual([251, 0, 0, 255]);
  });

  it('reads gzip from standard input', () => {
    expect(lcdtrace(['decode', '-', ...CHIP, '--json'], { input: gzipSync(csv) }).json().commands).toHaveLength(10);
  });

  it('filters by command and by time', () => {
    const names = (...flags: string[]) =>
      lcdtrace(['decode', capture, ...CHIP, '--json', ...flags])
        .json()
        .commands.map(({ name }) => name);
    expect(names('--only', 'madctl,0x3A')).toEqual(['COLMOD', 'MADCTL']);
    expect(names('--from', '200ms', '--skip', '2A,2Bh,RAMWR')).toEqual(['COLMOD', 'DISPON', 'MADCTL']);
  });

  it('folds a long run of drawing, unless asked not to', () => {
    const file = dots(50);
    const folded = lcdtrace(['decode', file, ...CHIP]).stdout;
    expect(folded).toMatch(/46 more writes: 46 px within 46x1 at 4,0.*\n.*21 INVON/);
    expect(lcdtrace(['decode', file, ...CHIP, '--all']).stdout.match(/2C RAMWR/g)).toHaveLength(50);
  });

  it('ends quietly when piped into head', () => {
    const script = 'set -o pipefail; "$0" "$1" decode "$2" --all | head -n 1';
    const { status, stdout, stderr } = spawnSync('bash', ['-c', script, process.execPath, CLI, dots(900)], {
      encoding: 'utf8',
    });
    expect([status, stderr, stdout.split('\n').length]).toEqual([0, '', 2]);
  });

  it.skipIf(!hasProgram('script'))('colours a terminal, but never with NO_COLOR', () => {
    const onTerminal = (NO_COLOR: string) =>
      spawnSync('script', ['-qc', `"${process.execPath}" "${CLI}" decode "${capture}"`, '/dev/null'], {
        encoding: 'utf8',
        env: { ...process.env, TERM: 'xterm', NO_COLOR },
      }).stdout;
    expect(onTerminal('')).toContain('\x1b[1mSLPOUT');
    expect(onTerminal('1')).toContain('11 SLPOUT');
  });

  it('exits with 1 only at or above --fail-on', () => {
    const blank = scratch.write(
      'blank.csv',
      new Spi().reset().command(0x11).waitMs(120).command(0x3a, [5]).fill(0, 0, 8, 8, 9).waitMs(500).csv(),
    );
    const codes = [[], ['--fail-on', 'error'], ['--fail-on', 'error', '--allow', 'display-off']].map(
      (flags) => lcdtrace(['decode', blank, ...CHIP, ...flags]).code,
    );
    expect(codes).toEqual([0, 1, 0]);
  });

  it('keeps what precedes damage, in whole JSON and a picture, and exits with 2', () => {
    const rows = csv.split('\n');
    rows.splice(-40, 0, 'garbage,,x,,,');
    const png = scratch.path('kept.png');
    const result = lcdtrace(['decode', scratch.write('damaged.csv', rows.join('\n')), ...CHIP, '--json', '--png', png]);
    expect([result.code, result.json().commands.length, existsSync(png)]).toEqual([2, 10, true]);
    expect(result.stderr).toMatch(`damaged.csv, line ${(rows.length - 40).toLocaleString('en-US')}:`);
  });

  it('never overwrites the file behind standard input', () => {
    const path = scratch.write('redirected.csv', csv);
    const { code, stderr } = lcdtrace(['decode', '-', '--png', path], { stdio: [openSync(path, 'r'), 'pipe', 'pipe'] });
    expect([code, readFileSync(path, 'utf8') === csv]).toEqual([2, true]);
    expect(stderr).toContain('inputs are never changed');
  });

  it.each([
    ['a missing file', [scratch.path('absent.sr')], /absent\.sr: cannot read it/],
    ['an empty file', [scratch.write('empty.csv', '')], /empty\.csv.*empty/],
    ['a foreign file', [scratch.write('photo.png', PNG.sync.write(new PNG({ width: 1, height: 1 })))], /photo\.png/],
    ['a wrong --map', [capture, '--map', 'clk=SCLK'], /no channel "SCLK".*0 "cs", 1 "clk"/],
    ['a map without a clock', [capture, '--map', 'clk=none'], /no display traffic that fits --map/],
    ['a mistyped chip', [capture, '--controller', 'st7798'], /Did you mean st77/],
    ['a mistyped flag', [capture, '--controler', 'st7789'], /Did you mean --controller/],
    ['an output that is the input', [capture, '--png', capture], /inputs are never changed/],
  ])('refuses %s with one message and exit code 2', (_, args, message) => {
    const { code, stdout, stderr } = lcdtrace(['decode', ...args]);
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
  });

  it('leaves an existing picture alone when the capture cannot be read', () => {
    const png = scratch.write('safe/old.png', 'precious');
    expect(lcdtrace(['decode', scratch.path('absent.sr'), '--png', png]).code).toBe(2);
    expect([readFileSync(png, 'utf8'), readdirSync(scratch.path('safe'))]).toEqual(['precious', ['old.png']]);
  });
});

describe('lcdtrace controllers', () => {
  it.each([
    ['st7789', 'st7789v2', 240, 320, 85],
    ['GC9A01', 'gc9a01a', 240, 240, 49],
    ['gc9308', 'gc9308', 320, 240, 49],
    ['gc9107', 'gc9107', 128, 160, 48],
    ['hx8310', 'hx8310a', 128, 160, 38],
  ])('lists %s', (name, id, width, height, count) => {
    const chip = lcdtrace(['controllers', name, '--json']).json();
    expect([chip.schema, chip.id, chip.width, chip.height, chip.commands.length]).toEqual([
      1,
      id,
      width,
      height,
      count,
    ]);
  });

  it('shows fields and their codes', () => {
    expect(lcdtrace(['controllers', 'st7789v2']).stdout).toMatch(/3A COLMOD.*9\.1\.32.*\n.*DPI +P1\[6:4\]/);
  });
});

describe('--help', () => {
  it.each(['decode', 'info', 'extract', 'diff', 'verify', 'synth', 'controllers'])(
    'of %s has an example',
    (command) => {
      const { code, stdout } = lcdtrace([command, '--help']);
      expect(code).toBe(0);
      expect(stdout).toMatch(new RegExp(`Examples:\\n +lcdtrace ${command}`));
    },
  );
});
