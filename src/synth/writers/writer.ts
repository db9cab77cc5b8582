/** Channel N is bit N of each level word. */
export interface Channels {
  names: readonly string[];
  sampleRate: number;
}

/** Takes a file's bytes in order. They may be overwritten once it returns. */
export type ByteSink = (bytes: Uint8Array) => void;

export interface CaptureWriter {
  /** The levels from each sample number on. The first is at sample 0, and each differs from the one before. */
  push(samples: Float64Array, levels: Int32Array, count: number): void;
  /** `length` is the number of samples in all. */
  finish(length: number): void;
}

export type CreateWriter = (channels: Channels, sink: ByteSink) => CaptureWriter;
