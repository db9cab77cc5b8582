import { wordBytes } from '../../support/bit-bang.js';

/** A VCD of an 8-bit 8080 bus, compact enough for hundreds of thousands of commands. Times are nanoseconds. */
export class LongCapture {
  static readonly FLAGS = ['--controller', 'st7789v2', '--bus', '8080-8', '--map', 'wr=wr,dc=dc,d=d'];
  time = 1000;
  commands = 0;
  private readonly lines = [
    '$timescale 1ns $end\n$var wire 1 w wr $end\n$var wire 1 c dc $end\n$var wire 8 d d [7:0] $end',
    '$enddefinitions $end\n#0\n1w\n1c\nb0 d',
  ];

  command(opcode: number, params: Iterable<number> = []) {
    this.commands++;
    this.word(opcode, 0);
    for (const param of params) this.word(param, 1);
    return this;
  }

  waitMs(ms: number) {
    this.time += Math.round(ms * 1e6);
    return this;
  }

  boot() {
    return this.command(0x01).waitMs(150).command(0x11).waitMs(120).command(0x3a, [0x55]).command(0x29);
  }

  /** Three commands. `colour` is RGB565. */
  fill(x: number, y: number, width: number, height: number, colour: () => number) {
    this.command(0x2a, wordBytes(x, x + width - 1)).command(0x2b, wordBytes(y, y + height - 1));
    return this.command(0x2c, wordBytes(...Array.from({ length: width * height }, colour)));
  }

  vcd() {
    return `${this.lines.join('\n')}\n#${this.time + 1000}\n`;
  }

  private word(value: number, dc: number) {
    this.lines.push(`#${this.time}\n0w\n${dc}c\nb${value.toString(2)} d\n#${this.time + 100}\n1w`);
    this.time += 200;
  }
}
