import { deflateSync } from 'node:zlib';
import type { FrameMemory } from '../../controller/frame-memory.js';
import type { Rect } from '../../controller/geometry.js';
import { TILE, TILE_PIXELS, TILE_WRITERS_AT } from './data.js';
import type { StrokeOrigins } from './stroke-origins.js';

/** Compresses and copies, since zlib's result holds on to a far larger buffer. */
export function pack(data: Uint8Array | string): Buffer {
  return Buffer.from(new Uint8Array(deflateSync(data, { level: 3 })).buffer);
}

/** Takes snapshots of frame memory as compressed tiles. A tile that nothing touched is the same object as before. */
export class Tiles {
  private width = 0;
  private height = 0;
  private current: (Buffer | undefined)[] = [];
  private readonly scratch = new Uint8Array(TILE_WRITERS_AT + (TILE_PIXELS + 1) * 16);

  constructor(
    private readonly memory: FrameMemory,
    private readonly origins: StrokeOrigins,
  ) {}

  touch({ x, y, width, height }: Rect): void {
    if (this.resized()) return;
    const across = Math.ceil(this.width / TILE);
    for (let row = Math.floor(y / TILE); row * TILE < y + height; row++) {
      for (let column = Math.floor(x / TILE); column * TILE < x + width; column++)
        this.current[row * across + column] = undefined;
    }
  }

  snapshot(): Buffer[] {
    const { width, height } = this.memory;
    const unchanged = this.resized() ? [] : this.current;
    const across = Math.ceil(width / TILE);
    const tiles = Array.from(
      { length: across * Math.ceil(height / TILE) },
      (_, at) => unchanged[at] ?? this.encode((at % across) * TILE, Math.floor(at / across) * TILE),
    );
    [this.width, this.height, this.current] = [width, height, [...tiles]];
    return tiles;
  }

  private resized(): boolean {
    return this.width !== this.memory.width || this.height !== this.memory.height;
  }

  private encode(left: number, top: number): Buffer {
    const { memory, scratch } = this;
    scratch.fill(0, 0, TILE_WRITERS_AT);
    const pixels = new Int32Array(scratch.buffer, 0, TILE_PIXELS);
    const places = new Uint16Array(scratch.buffer, TILE_PIXELS * 4, TILE_PIXELS);
    const writers = new Float64Array(scratch.buffer, TILE_WRITERS_AT);
    const placeOfStamp = new Map<number, number>();
    const across = Math.min(TILE, memory.width - left);
    let [stamp, place] = [0, 0];
    for (let y = 0; y < Math.min(TILE, memory.height - top); y++) {
      const start = (top + y) * memory.width + left;
      pixels.set(memory.pixels.subarray(start, start + across), y * TILE);
      for (let x = 0; x < across; x++) {
        const next = memory.stamps[start + x];
        if (next !== stamp && next !== 0) {
          stamp = next;
          place = placeOfStamp.get(stamp) ?? placeOfStamp.size;
          if (place === placeOfStamp.size) writers.set(this.origins.of(stamp), place * 2);
          placeOfStamp.set(stamp, place);
        }
        places[y * TILE + x] = place;
      }
    }
    return pack(scratch.subarray(0, TILE_WRITERS_AT + placeOfStamp.size * 16));
  }
}
