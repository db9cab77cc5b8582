import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { hasProgram } from '../support/outside.js';
import { scratchFolder } from '../support/scratch.js';
import { read } from './support/read.js';

const scratch = scratchFolder();
const PAIR = '$var wire 1 ! a $end $var wire 1 # b $end';
const vcd = (declarations: string, body = '#0', timescale = '$timescale 1ns $end') =>
  read(scratch.write('dump.vcd', `${timescale}\n${declarations}\n$enddefinitions $end\n${body}`));

describe('the header of a VCD', () => {
  it.each([
    ['$timescale\n 10\n ps\n$end', 1e11],
    ['$timescale 100us $end', 1e4],
  ])('reads %j', async (timescale, ticksPerSecond) => {
    expect(await vcd(PAIR, '#0', timescale)).toMatchObject({ ticksPerSecond, timing: 'exact', sampleRate: undefined });
  });

  it.each(['$date today $end', '$timescale 0ps $end'])('has no timing with only %j', async (timescale) => {
    expect((await vcd(PAIR, '#0', timescale)).timing).toBe('none');
  });

  it("takes the rate from sigrok's comment, and keeps blanks in names", async () => {
    const result = await vcd('$comment Acquisition with 1/8 channels at 12.5 MHz $end $var wire 1 $ DIO 3 $end');
    expect(result).toMatchObject({ timing: 'sampled', sampleRate: 12.5e6, channels: [{ name: 'DIO 3', number: 3 }] });
  });

  it('gives a net one channel, and a full path to names that repeat', async () => {
    const { channels } = await vcd(`$scope module tb $end $var reg 1 ! clk $end $var wire 1 % cs $end
      $scope module lcd $end $var wire 1 ! sck $end $var wire 1 " clk $end $upscope $end $upscope $end`);
    expect(channels).toEqual([
      { name: 'tb.clk', number: 0, aliases: ['clk', 'sck', 'tb.lcd.sck'] },
      { name: 'cs', number: 1, aliases: ['tb.cs'] },
      { name: 'tb.lcd.clk', number: 2, aliases: ['clk'] },
    ]);
  });

  it.each([
    ['2 ! d [1:0]', ['d[0]', 'd[1]']],
    ['2 ! d[0:1]', ['d[1]', 'd[0]']],
    ['2 ! d [11:10]', ['d[10]', 'd[11]']],
    ['2 ! mem[5]', ['mem[5][0]', 'mem[5][1]']],
    ['2 ! \\a.b[3] [1:0]', ['a.b[3][0]', 'a.b[3][1]']],
  ])('names the bits of "%s" from the rightmost digit', async (declaration, names) => {
    const result = await vcd(`$var wire ${declaration} $end`, '#0 b01 !');
    expect(result).toMatchObject({ names, changes: [[0, 1]] });
    expect(result.channels.map(({ vector }) => vector?.bit)).toEqual([0, 1]);
  });

  it("joins the scalars of Questa's split bus into a vector", async () => {
    const { channels } = await vcd('$scope module tb $end $var wire 1 ! d [9] $end $var wire 1 " d [8] $end');
    expect(channels.map(({ vector }) => vector)).toEqual([
      { names: ['d', 'tb.d'], bit: 1 },
      { names: ['d', 'tb.d'], bit: 0 },
    ]);
  });
});

describe('the body of a VCD', () => {
  it.each([
    [
      'values before the first time',
      '$dumpvars 1! 0# $end #5 1#',
      [
        [0, 1],
        [5, 3],
      ],
    ],
    [
      "Migen's decimal times",
      '#0 0! 0# #100.0 1!',
      [
        [0, 0],
        [100, 1],
      ],
    ],
    [
      'two changes at one time',
      '#7 0! 0# #9 1! 0! 1# #9 0# #12 1!',
      [
        [7, 0],
        [12, 1],
      ],
    ],
    [
      'a comment',
      '#0 0! 0# $comment #1 1! $end #2 1#',
      [
        [0, 0],
        [2, 2],
      ],
    ],
    [
      'an unknown start, which is no edge',
      '#0 x! 0# #3 1# #5 1! #6 0!',
      [
        [0, 1],
        [3, 3],
        [6, 2],
      ],
    ],
    [
      'z, which keeps the level',
      '#0 1! 0# #1 z! #2 1! #3 Z! #4 0!',
      [
        [0, 1],
        [4, 0],
      ],
    ],
    [
      "VHDL's weak levels",
      '#0 H! L# #1 l! h#',
      [
        [0, 1],
        [1, 2],
      ],
    ],
    [
      'ticks past 2^32',
      '#0 0! 0# #900719925474099 1!',
      [
        [0, 0],
        [900_719_925_474_099, 1],
      ],
    ],
  ])('reads %s', async (_, body, changes) => {
    expect(await vcd(PAIR, body)).toMatchObject({ changes, error: undefined, notices: [] });
  });

  it('skips reals, strings, events, memories and empty variables', async () => {
    const others =
      '$var real 64 r v $end $var string 1 s t $end $var event 1 e go $end $var reg 128 m m $end $var wire 0 0 n $end';
    const result = await vcd(`${PAIR} ${others}`, `#0 0! 0# r1.5 r sidle s 1e b${'1'.repeat(128)} m #1 rNaN r 1!`);
    expect(result).toMatchObject({
      names: ['a', 'b'],
      changes: [
        [0, 0],
        [1, 1],
      ],
      error: undefined,
    });
  });

  it('extends a short vector with 0, or with x if it starts so', async () => {
    const { changes, notices } = await vcd('$var reg 4 b d $end', '#0 b1111 b #1 B10 b #2 b1100 b #3 bx1 b');
    expect(changes).toEqual([
      [0, 15],
      [1, 2],
      [2, 12],
      [3, 13],
    ]);
    expect(notices[0]).toMatch(/"d\[1\]" becomes x/);
  });

  it('treats $dumpoff as a gap', async () => {
    const result = await vcd(PAIR, '#0 0! 0# #5 $dumpoff x! x# $end #9 $dumpon 1! 0# $end #10 0!');
    expect(result).toMatchObject({
      changes: [
        [0, 0],
        [9, 1],
        [10, 0],
      ],
      restarts: [0, 9],
      notices: [],
    });
  });

  it('takes a last time that goes back as a cut, and any other as damage', async () => {
    const start = '#0\n0!\n0#\n#100\n1!\n#10';
    expect(await vcd(PAIR, start)).toMatchObject({ error: undefined, notices: [expect.stringContaining('cut off')] });
    expect(await vcd(PAIR, `${start}\n`)).toMatchObject({
      changes: [
        [0, 0],
        [100, 1],
      ],
      error: expect.stringContaining('line 9: "#10" goes back in time'),
    });
  });

  it('names a code that was never declared', async () => {
    expect((await vcd(PAIR, '#0 1% \n')).error).toMatch(/line 4: "%" is not the code of a declared signal/);
  });

  it.skipIf(!hasProgram('iverilog'))('reads a counter that Icarus Verilog dumped', async () => {
    scratch.write(
      'tb.v',
      `\`timescale 1ns/1ps
      module tb; reg [5:0] n; real r; initial begin $dumpfile("icarus.vcd"); $dumpvars; n = 0; repeat (63) #2 n = n + 1; end endmodule`,
    );
    spawnSync('sh', ['-c', 'iverilog tb.v && vvp a.out'], { cwd: scratch.root });
    expect((await read(scratch.path('icarus.vcd'))).changes).toEqual(
      Array.from({ length: 64 }, (_, n) => [n * 2000, n]),
    );
  });
});
