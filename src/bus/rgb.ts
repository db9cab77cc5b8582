import type { Batch } from '../capture/capture.js';
import type { RgbBus } from './buses.js';
import type { BusDecoder, DecoderContext } from './decoder.js';

export class RgbDecoder implements BusDecoder {
  constructor(_bus: RgbBus, _context: DecoderContext) {}
  push(_batch: Batch): void {}
  finish(): void {}
}
