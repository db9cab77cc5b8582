export type { Finding } from './analysis/findings.js';
export { InputError } from './common/errors.js';
export type { Picture } from './controller/views.js';
export type { CaptureOptions } from './jobs/capture-options.js';
export { type DecodeOptions, type DecodeResult, decode } from './jobs/decode.js';
