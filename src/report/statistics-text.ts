import type { Statistics } from '../analysis/statistics.js';
import { counted } from '../common/text.js';

export function statisticsLines({ commands, pixels, frames }: Statistics): string[] {
  return [`${counted(commands, 'command')}, ${counted(pixels, 'pixel')}, ${counted(frames, 'frame')}`];
}
