import {
  CAPTURE_FLAGS,
  type CaptureFlag,
  type CaptureOptions,
  COMPARISON_FLAGS,
  SOURCE_FLAGS,
} from '../capture-options.js';
import type { Expectations } from './expectations.js';

export const EXPECTATION_FLAGS: Readonly<Record<Exclude<keyof Expectations, keyof CaptureOptions>, CaptureFlag>> = {
  init: { value: 'file', help: "the init sequence: an .init file, a driver's source or a good capture" },
  frame: { value: 'png', help: "the last frame; in any path, {name} stands for the capture's name" },
  frames: { value: 'folder', help: 'every frame, as decode --frames writes them' },
  tolerance: { value: 'levels', help: 'by how much, of 255, a colour may differ (default 0)' },
  maxPixels: { value: 'count', help: 'how many pixels of a frame may differ (default 0)' },
  ignoreRegions: { value: 'regions', help: 'rectangles not to compare, as in 60x16+180+0', list: true },
  failOn: { value: 'level', help: 'fail on a finding at or above info, warning or error (the default), or never' },
  ...COMPARISON_FLAGS,
  ...SOURCE_FLAGS,
};

/** Each is a flag of `verify`, and a key of a manifest. */
export const ENTRY_FLAGS: Readonly<Record<keyof Expectations, CaptureFlag>> = {
  ...EXPECTATION_FLAGS,
  ...CAPTURE_FLAGS,
};
