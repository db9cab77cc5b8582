import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import { bundle, root } from './bundle.js';

const outdir = `${root}.build/bench`;
await bundle(outdir);
const outfile = `${outdir}/bench.js`;
await build({
  entryPoints: [`${root}test/bench/main.ts`],
  outfile,
  bundle: true,
  format: 'esm',
  platform: 'node',
  packages: 'external',
});
const { status } = spawnSync(process.execPath, [outfile, `${outdir}/cli.js`, ...process.argv.slice(2)], {
  cwd: root,
  stdio: 'inherit',
});
rmSync(outdir, { recursive: true });
process.exitCode = status ?? 1;
