import type { Archive } from './archive.js';

/** Deflate shrinks constant data about a thousandfold. A member that shrank much less is not idle. */
const IDLE_RATIO = 200;
const LARGEST_COMPARED = 1 << 17;
const MOST_REMEMBERED = 16;

export function looksIdle(archive: Archive, member: string): boolean {
  return archive.packedSizeOf(member) * IDLE_RATIO <= archive.sizeOf(member);
}

/**
 * A long wait fills member after member with the same bytes. One that was packed to exactly the bytes of a member
 * already found idle need not be inflated.
 */
export class IdleMembers {
  private readonly known = new Map<number, Buffer>();
  private packed: Buffer | undefined;

  constructor(private readonly archive: Archive) {}

  /** Whether `member` stays at `level` throughout. */
  async staysAt(member: string, level: number): Promise<boolean> {
    this.packed = looksIdle(this.archive, member) ? await this.archive.packed(member, LARGEST_COMPARED) : undefined;
    return this.packed !== undefined && this.known.get(level)?.equals(this.packed) === true;
  }

  /** The member last asked about turned out to stay at `level`. */
  remember(level: number): void {
    if (this.known.size === MOST_REMEMBERED) this.known.clear();
    if (this.packed) this.known.set(level, this.packed);
  }
}
