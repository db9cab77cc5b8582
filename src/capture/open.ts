import { InputError } from '../common/errors.js';
import { Notices } from '../common/notices.js';
import type { Capture, OpenOptions } from './capture.js';
import { recognise } from './formats.js';
import { kindOf, Source } from './input/source.js';
import { toCapture } from './reader.js';

const READABLE = 'a Saleae, sigrok or DSView capture, a VCD, or a CSV export of logic levels or SPI words';

/** Opens a capture in any format, told by its content. `-` is standard input. */
export async function openCapture(path: string, options: OpenOptions): Promise<Capture> {
  const source = await Source.open(path, options);
  try {
    if ((await source.peek(1)).length === 0) throw new InputError(`${source.name}: it is empty. Name ${READABLE}.`);
    const open = await recognise(source);
    if (!open) throw new InputError(`${source.name}: this is no capture format that lcdtrace reads. Name ${READABLE}.`);
    return toCapture(source.name, await open(options), () => source.close());
  } catch (error) {
    await source.close();
    throw error;
  }
}

/**
 * Whether `path` is for `openCapture`, as opposed to text that no reader claims, such as an init sequence. A pipe
 * cannot be looked at without being used up, so it counts as a capture.
 */
export async function sniffCapture(path: string): Promise<boolean> {
  if ((await kindOf(path)) !== 'file') return true;
  const source = await Source.open(path, { notices: new Notices() });
  try {
    return (await source.peek(4)).toString('latin1') === 'PK\x03\x04' || (await recognise(source)) !== undefined;
  } finally {
    await source.close();
  }
}
