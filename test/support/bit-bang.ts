// Waveforms written edge by edge from the datasheets' timing figures. Nothing here uses src/synth.

/** A recording of named wires. Times are nanoseconds. */
export class Wires {
  time = 0;
  readonly levels: Record<string, number>;
  private readonly rows = new Map<number, string>();

  constructor(initial: Record<string, number>) {
    this.levels = { ...initial };
    this.set({}, 1000);
  }

  /** Changes those of these wires that exist, then lets `hold` pass. */
  set(levels: Record<string, number | boolean>, hold = 0) {
    for (const [name, level] of Object.entries(levels)) if (name in this.levels) this.levels[name] = Number(level);
    this.rows.set(this.time, Object.values(this.levels).join(','));
    this.time += hold;
    return this;
  }

  waitMs(ms: number) {
    return this.set({}, Math.round(ms * 1e6));
  }

  reset(lowMs = 1, waitMs = 150) {
    return this.set({ rst: 0 }).waitMs(lowMs).set({ rst: 1 }).waitMs(waitMs);
  }

  /** Each wire plays the role that it is named after. */
  get map() {
    return Object.keys(this.levels)
      .map((name) => `${name}=${name}`)
      .join(',');
  }

  /** A Saleae Logic 2 export. */
  csv() {
    this.set({}, 1000).set({});
    const rows = [...this.rows].map(([time, levels]) => `${(time / 1e9).toFixed(9)},${levels}\n`);
    return `Time [s],${Object.keys(this.levels).join(',')}\n${rows.join('')}`;
  }
}

function without(levels: Record<string, number>, omitted: string[]) {
  return Object.fromEntries(Object.entries(levels).filter(([name]) => !omitted.includes(name)));
}

export function bitsOf(value: number, count: number) {
  return value.toString(2).padStart(count, '0');
}

export function wordBytes(...values: number[]) {
  return values.flatMap((value) => [value >> 8, value & 255]);
}

/** A host that sends DCS commands. */
export abstract class Host extends Wires {
  abstract word(value: number, dc: number): this;

  select() {
    return this.set({ cs: 0 }, 100);
  }

  deselect() {
    return this.set({}, 100).set({ cs: 1 }, 100);
  }

  data(words: Iterable<number>) {
    for (const word of words) this.word(word, 1);
    return this;
  }

  command(opcode: number, words: Iterable<number> = []) {
    return this.select().word(opcode, 0).data(words).deselect();
  }

  window(x0: number, y0: number, x1: number, y1: number) {
    return this.command(0x2a, wordBytes(x0, x1)).command(0x2b, wordBytes(y0, y1));
  }

  /** Reset, out of sleep, 16 bits a pixel, display on. */
  boot() {
    return this.reset().command(0x11).waitMs(120).command(0x3a, [0x55]).command(0x29);
  }

  /** Fills a rectangle with 565 pixels on a byte-wide bus. */
  fill(x: number, y: number, width: number, height: number, colour: number | ((x: number, y: number) => number)) {
    const at = typeof colour === 'number' ? () => colour : colour;
    const pixels = Array.from({ length: width * height }, (_, i) => wordBytes(at(i % width, Math.floor(i / width))));
    return this.window(x, y, x + width - 1, y + height - 1).command(0x2c, pixels.flat());
  }
}

export interface SpiOptions {
  threeWire?: boolean;
  /** The clock's idle level: 0 for mode 0, 1 for mode 3. */
  idle?: number;
  halfPeriod?: number;
  omit?: string[];
  extra?: Record<string, number>;
}

export class Spi extends Host {
  readonly options: Required<Pick<SpiOptions, 'threeWire' | 'idle' | 'halfPeriod'>>;

  constructor({ threeWire = false, idle = 0, halfPeriod = 100, omit = [], extra = {} }: SpiOptions = {}) {
    super(without({ cs: 1, clk: idle, mosi: 0, dc: 1, rst: 1, ...extra }, threeWire ? ['dc', ...omit] : omit));
    this.options = { threeWire, idle, halfPeriod };
  }

  /** Clocks out one string of bits on each of these wires; spaces are for the reader. */
  clock(lanes: Record<string, string>) {
    const { idle, halfPeriod } = this.options;
    const streams = Object.entries(lanes).map(([name, bits]) => [name, bits.replaceAll(' ', '')]);
    for (let index = 0; index < streams[0][1].length; index++) {
      const levels = Object.fromEntries(streams.map(([name, bits]) => [name, bits[index] === '1']));
      this.set({ clk: 0, ...levels }, halfPeriod).set({ clk: 1 }, halfPeriod);
    }
    return this.set({ clk: idle });
  }

  bits(mosi: string) {
    return this.clock({ mosi });
  }

  word(value: number, dc: number) {
    return this.set({ dc }).bits((this.options.threeWire ? String(dc) : '') + bitsOf(value, 8));
  }
}

/** An 8080 host or, with `motorola`, a 6800 host. */
export class Parallel extends Host {
  constructor(
    readonly width: number,
    readonly motorola = false,
    omit: string[] = [],
    extra: Record<string, number> = {},
  ) {
    const data = Object.fromEntries(Array.from({ length: width }, (_, line) => [`d${line}`, 0]));
    super(
      without({ cs: 1, dc: 1, rst: 1, ...(motorola ? { e: 0, rw: 0 } : { wr: 1, rd: 1 }), ...data, ...extra }, omit),
    );
  }

  private lines(value: number) {
    return Object.fromEntries(Array.from({ length: this.width }, (_, line) => [`d${line}`, (value >> line) & 1]));
  }

  word(value: number, dc: number) {
    this.set({ dc, rw: 0 }, 20).set({ wr: 0, e: 1, ...this.lines(value) }, 60);
    return this.set({ wr: 1, e: 0 }, 60);
  }

  /** One read cycle, in which the chip drives `value`. */
  read(value: number, dc = 1) {
    this.set({ dc, rw: 1 }, 20).set({ rd: 0, e: 1 }, 40).set(this.lines(value), 400);
    return this.set({ rd: 1, e: 0 }, 200);
  }
}
