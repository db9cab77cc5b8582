export type { Finding } from './analysis/findings.js';
export { InputError } from './common/errors.js';
export type { Picture } from './controller/views.js';
export type { CaptureOptions } from './jobs/capture-options.js';
export { type DecodeOptions, type DecodeResult, decode } from './jobs/decode.js';
export { type DiffOptions, diff } from './jobs/diff.js';
export { type ExtractOptions, type ExtractResult, extract } from './jobs/extract.js';
export type { DiffResult } from './report/diff-json.js';
export type { Difference } from './sequence/diff/result.js';
