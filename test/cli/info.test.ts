import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Spi, Wires } from '../support/bit-bang.js';
import { lcdtrace } from '../support/cli.js';
import { generateCapture } from '../support/generated.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
const csv = new Spi({ extra: { spare: 1 } }).boot().fill(0, 0, 4, 4, 0xf800).csv();
const capture = scratch.write('boot.csv', csv);
const FLAGS = '--controller generic --bus spi4 --map cs=cs,clk=clk,mosi=mosi,dc=dc,rst=rst';

describe('lcdtrace info', () => {
  it('shows the format, each channel, the guess and what it rests on', () => {
    const { code, stdout, stderr } = lcdtrace(['info', capture]);
    expect([code, stderr]).toEqual([0, '']);
    expect(stdout).toContain('boot.csv: Saleae Logic 2 CSV, 6 channels, 271 ms\n');
    expect(stdout).toMatch(
      /4 +rst +rst +2 +>99% +1 ms +rests high, 0\.001 ms to 1\.001 ms\n +5 +spare +- +0 +100% +always high\n/,
    );
    expect(stdout).toMatch(/\nbus +spi4, sure\ncontroller +generic, since nothing identifies the chip\n/);
    expect(stdout).toMatch(new RegExp(`\nassumed +${FLAGS}\nrunner-up +none\n`));
  });

  it('prints JSON, from standard input too', () => {
    const result = lcdtrace(['info', '-', '--json'], { input: csv }).json();
    expect(result).toMatchObject({ schema: 1, format: 'Saleae Logic 2 CSV', bus: 'spi4', assumed: FLAGS, sure: true });
    expect(result).toMatchObject({ controller: 'generic', controllerBasis: 'none', runnerUp: null, doubts: [] });
    // Six opcodes, nine parameters and 32 bytes of pixels.
    const activity = { edges: 47 * 16, idle: 0, shortestPulse: 100e-9 };
    expect(result.channels[1]).toMatchObject({ number: 1, name: 'clk', role: 'clk', activity });
  });

  it('takes the capture flags', () => {
    const { stdout } = lcdtrace(['info', capture, ...FLAGS.split(' '), '--glitch', '20ns']);
    expect(stdout).toMatch(/generic, as given\nassumed +nothing/);
    expect(stdout).toContain('removed by --glitch: none');
  });

  it('is unsure of two displays on one clock, and gives the other as runner-up', () => {
    const spi = new Spi({ omit: ['rst'], extra: { other: 1 } });
    spi.boot().fill(0, 0, 4, 4, 0xf800);
    spi.select = () => spi.set({ other: 0 }, 100);
    spi.deselect = () => spi.set({}, 100).set({ other: 1 }, 100);
    spi.boot().fill(8, 8, 4, 4, 0x07e0);
    const result = lcdtrace([
      'info',
      scratch.write('two.csv', spi.csv().replace(/^.*/, 'Time [s],p,q,r,s,t')),
      '--json',
    ]).json();
    expect([
      result.sure,
      ...[result.assumed, result.runnerUp].map((flags) => /cs=(\w)/.exec(flags)?.[1]).sort(),
    ]).toEqual([false, 'p', 't']);
  });

  it('exits with 0 where there is no display traffic, and keeps names from steering the terminal', () => {
    const path = scratch.write('led.csv', new Wires({ 'led\x1b[2J': 0 }).set({ 'led\x1b[2J': 1 }).csv());
    const { code, stdout } = lcdtrace(['info', path]);
    expect([code, stdout.includes('\x1b')]).toEqual([0, false]);
    expect(stdout).toMatch(/bus +none: it holds no display traffic/);
  });

  it('lists every signal of a large simulation, and measures the display among them', () => {
    const { path } = generateCapture(scratch.path('small.vcd'));
    const signals = Array.from({ length: 200 }, (_, n) => `$var wire 1 s${n} net_${n}_q $end\n`).join('');
    const text = readFileSync(path, 'utf8').replace('$var', () => `${signals}$var`);
    const { bus, channels } = lcdtrace(['info', scratch.write('large.vcd', text), '--json']).json();
    expect([bus, channels.length, channels.filter(({ activity }) => activity).length]).toEqual(['spi4', 205, 128]);
    expect(channels.at(-1)).toMatchObject({ role: 'rst', activity: { edges: 2 } });
  });

  it('shows what precedes damage, and exits with 2', () => {
    const { code, json, stderr } = lcdtrace([
      'info',
      scratch.write('damaged.csv', `${csv}garbage\n1,0,0,0,0,0,0\n`),
      '--json',
    ]);
    expect([code, json().bus, stderr]).toEqual([2, 'spi4', `lcdtrace: ${json().error}\n`]);
  });

  it('refuses a wrong --map with exit code 2', () => {
    const { code, stdout, stderr } = lcdtrace(['info', capture, '--map', 'clk=9']);
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toContain('there is no channel "9"');
  });
});
