import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { glob } from 'tinyglobby';
import { watForEsbuild } from './wat.js';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** The HTML report's script and styles, which it reads from beside its own chunk and inlines. */
function bundlePage(outdir) {
  return build({
    absWorkingDir: root,
    entryPoints: [
      { in: 'src/report/html/page/main.ts', out: 'report-page' },
      { in: 'src/report/html/page/page.css', out: 'report-page' },
      { in: 'src/report/html/report-base.css', out: 'report-base' },
      { in: 'src/report/verify/index-page.css', out: 'verify-page' },
    ],
    outdir,
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2023',
    logLevel: 'warning',
  });
}

/** A few chunks load much faster than hundreds of modules, and what is imported lazily stays lazy. */
export async function bundle(outdir) {
  const { version } = JSON.parse(readFileSync(`${root}package.json`, 'utf8'));
  const workers = await glob('src/**/*.worker.ts', { cwd: root });
  await build({
    absWorkingDir: root,
    entryPoints: {
      cli: 'src/cli/main.ts',
      index: 'src/index.ts',
      ...Object.fromEntries(workers.map((path) => [basename(path, '.ts'), path])),
    },
    outdir,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    packages: 'external',
    plugins: [watForEsbuild],
    define: { PACKAGE_VERSION: JSON.stringify(version) },
    logLevel: 'warning',
  });
  await bundlePage(outdir);
}
