import { rmSync } from 'node:fs';
import { bundleCopy, root } from '../../scripts/bundle.js';

/** Builds the command afresh for each run of the tests, where it can find its dependencies. */
export default async function setup() {
  const outdir = `${root}.build/${process.pid}`;
  process.env.LCDTRACE_UNDER_TEST = await bundleCopy(outdir);
  return () => rmSync(outdir, { recursive: true, force: true });
}
