type Paint = (text: string) => string;

export type Palette = Record<'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan' | 'magenta', Paint>;

const same: Paint = (text) => text;

export const PLAIN: Palette = {
  bold: same,
  dim: same,
  red: same,
  green: same,
  yellow: same,
  cyan: same,
  magenta: same,
};

/** Colour only on a terminal, and never with NO_COLOR. */
export async function paletteFor(isTerminal: boolean): Promise<Palette> {
  if (!isTerminal || process.env.NO_COLOR || process.env.TERM === 'dumb') return PLAIN;
  const { Chalk } = await import('chalk');
  return new Chalk({ level: 1 });
}
