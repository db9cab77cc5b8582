import { rmSync } from 'node:fs';
import { bundle, root } from '../../scripts/bundle.js';

/** Builds the command afresh for each run of the tests, where it can find its dependencies. */
export default async function setup() {
  const outdir = `${root}.build/${process.pid}`;
  await bundle(outdir);
  process.env.LCDTRACE_UNDER_TEST = `${outdir}/cli.js`;
  return () => rmSync(outdir, { recursive: true, force: true });
}
