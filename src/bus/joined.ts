import type { Batch } from '../capture/capture.js';
import type { BusDecoder } from './decoder.js';
import { maskOf, type Pins } from './pins.js';

/** A serial bus beside an RGB bus. They take turns, so that a register takes effect between the right two pixels. */
export class JoinedDecoder implements BusDecoder {
  private readonly serialLines: number;
  private level = 0;

  constructor(
    private readonly commands: BusDecoder,
    private readonly pixels: BusDecoder,
    bits: Pins,
  ) {
    this.serialLines = maskOf(bits, 'cs', 'clk', 'rst');
  }

  push(batch: Batch): void {
    const { levels, count } = batch;
    let from = 0;
    for (let index = 0; index < count; index++) {
      const level = levels[index] & this.serialLines;
      if (level === this.level) continue;
      this.level = level;
      this.pushSlice(batch, from, index + 1);
      from = index + 1;
    }
    this.pushSlice(batch, from, count);
  }

  finish(): void {
    this.pixels.finish();
    this.commands.finish();
  }

  private pushSlice({ levels, times, restart }: Batch, from: number, to: number): void {
    if (to === from) return;
    const slice = {
      count: to - from,
      levels: levels.subarray(from, to),
      times: times.subarray(from, to),
      restart: restart && from === 0,
    };
    this.pixels.push(slice);
    this.commands.push(slice);
  }
}
