/** Where a step came from: a line of a text, or a moment of a capture in seconds. */
export interface Origin {
  line?: number;
  time?: number;
}

export interface CommandStep extends Origin {
  kind: 'command';
  opcode: number;
  /** Null stands for any value (`??`). */
  params: (number | null)[];
  /** In a capture: how many pixels followed. */
  pixels?: number;
  /** In a capture: the chip's reply. */
  read?: number[];
}

export interface DelayStep extends Origin {
  kind: 'delay';
  ms: number;
}

/** A pulse on the reset pin. */
export interface ResetStep extends Origin {
  kind: 'reset';
}

export type Step = CommandStep | DelayStep | ResetStep;
