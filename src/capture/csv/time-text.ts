const POWERS_OF_TEN = Float64Array.from({ length: 64 }, (_, power) => Number(`1e${power}`));
/** Further digits would not be exact in a double. They are far below a nanosecond. */
const FULL_MANTISSA = 9e14;

const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;

/** Reads the times of a table from its bytes. */
export interface TimeText {
  /** The time that starts at `start`, or NaN. Sets `end` and `step`. */
  read(bytes: Buffer, start: number): number;
  /** The position after the time. */
  end: number;
  /** The time as a multiple of all its digits read as one number. 0 if that is no whole number, or it has an exponent. */
  step: number;
}

/** Decimal numbers such as `-0.353292250` or `9.375e-006`, multiplied by 10^shift without rounding error. */
export class DecimalTimes implements TimeText {
  end = 0;
  step = 0;

  /** `point` is a byte that is accepted beside the full stop. */
  constructor(
    private readonly shift: number,
    private readonly point: number,
  ) {}

  read(bytes: Buffer, start: number): number {
    const sign = bytes[start] === 0x2d ? -1 : 1;
    const first = sign < 0 || bytes[start] === 0x2b ? start + 1 : start;
    let at = first;
    let mantissa = 0;
    let power = this.shift;
    for (; at < bytes.length && isDigit(bytes[at]); at++) mantissa = mantissa * 10 + (bytes[at] - 0x30);
    let digits = at - first;
    let isPlain = true;
    if (at < bytes.length && (bytes[at] === 0x2e || bytes[at] === this.point)) {
      const fraction = ++at;
      for (; at < bytes.length && isDigit(bytes[at]); at++) {
        if (mantissa >= FULL_MANTISSA) continue;
        mantissa = mantissa * 10 + (bytes[at] - 0x30);
        power--;
      }
      digits += at - fraction;
    }
    if (at < bytes.length && (bytes[at] | 0x20) === 0x65) {
      const direction = bytes[++at] === 0x2d ? -1 : 1;
      if (direction < 0 || bytes[at] === 0x2b) at++;
      if (!isDigit(bytes[at])) return Number.NaN;
      let exponent = 0;
      for (; at < bytes.length && isDigit(bytes[at]); at++) exponent = exponent * 10 + (bytes[at] - 0x30);
      power += direction * exponent;
      isPlain = false;
    }
    this.end = at;
    if (digits === 0 || Math.abs(power) >= POWERS_OF_TEN.length) return Number.NaN;
    this.step = isPlain && power >= 0 && mantissa < FULL_MANTISSA ? sign * POWERS_OF_TEN[power] : 0;
    return sign * (power >= 0 ? mantissa * POWERS_OF_TEN[power] : mantissa / POWERS_OF_TEN[-power]);
  }
}

export const ISO_TIME = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d/i;
const SECONDS_AT = 'YYYY-MM-DDThh:mm:'.length;

/** ISO 8601 times, in nanoseconds since the first one. `Date` alone would drop all below a millisecond. */
export class IsoTimes implements TimeText {
  end = 0;
  readonly step = 0;
  private readonly seconds: DecimalTimes;
  /** The text around the seconds in the latest time, and its value. It changes once a minute. */
  private minute: Buffer = Buffer.alloc(0);
  private zone: Buffer = Buffer.alloc(0);
  private minuteMs = Number.NaN;
  private readonly originMs: number;
  private readonly originNs: number;

  constructor(first: string, point: number) {
    this.seconds = new DecimalTimes(9, point);
    const bytes = Buffer.from(first);
    this.originNs = this.seconds.read(bytes, SECONDS_AT);
    this.readMinute(bytes, 0);
    this.originMs = this.minuteMs;
  }

  read(bytes: Buffer, start: number): number {
    const nanoseconds = this.seconds.read(bytes, start + SECONDS_AT);
    if (Number.isNaN(nanoseconds)) return nanoseconds;
    if (!holds(bytes, start, this.minute) || !holds(bytes, this.seconds.end, this.zone)) this.readMinute(bytes, start);
    this.end = this.seconds.end + this.zone.length;
    return (this.minuteMs - this.originMs) * 1e6 + (nanoseconds - this.originNs);
  }

  private readMinute(bytes: Buffer, start: number): void {
    const minute = bytes.toString('latin1', start, start + SECONDS_AT);
    const { end } = this.seconds;
    const zone = /^(?:Z|[+-]\d\d:?\d\d)/i.exec(bytes.toString('latin1', end, end + 6))?.[0] ?? '';
    this.minute = Buffer.from(minute, 'latin1');
    this.zone = Buffer.from(zone);
    const text = `${minute.replace(' ', 'T')}00${zone || 'Z'}`.toUpperCase();
    this.minuteMs = ISO_TIME.test(text) ? Date.parse(text) : Number.NaN;
  }
}

function holds(bytes: Buffer, start: number, text: Buffer): boolean {
  for (let index = 0; index < text.length; index++) if (bytes[start + index] !== text[index]) return false;
  return true;
}
