import type { Batch } from '../capture/capture.js';
import type { RgbSettings } from './listener.js';
import type { Pins } from './pins.js';

/** What these levels show of an RGB bus: the clock edge, the polarities, and whether DE is in use. */
export function surveyRgb(_batches: readonly Batch[], _bits: Pins): Partial<RgbSettings> {
  return {};
}
