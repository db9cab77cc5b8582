import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import { bundleCopy, root } from './bundle.js';
import { watForEsbuild } from './wat.js';

const outdir = `${root}.build/bench`;
const cli = await bundleCopy(outdir);
const outfile = `${outdir}/bench.js`;
await build({
  entryPoints: [`${root}test/bench/main.ts`],
  outfile,
  bundle: true,
  format: 'esm',
  platform: 'node',
  packages: 'external',
  plugins: [watForEsbuild],
});
const { status } = spawnSync(process.execPath, [outfile, cli, ...process.argv.slice(2)], {
  cwd: root,
  stdio: 'inherit',
});
rmSync(outdir, { recursive: true });
process.exitCode = status ?? 1;
