import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { glob } from 'tinyglobby';
import { watForEsbuild } from './wat.js';

export const root = fileURLToPath(new URL('..', import.meta.url));

const { version, dependencies } = JSON.parse(readFileSync(`${root}package.json`, 'utf8'));

/** The packages inside the command's bundle, with their licences. Commander loads at every start; chalk has no CommonJS. */
const BUNDLED = { commander: 'commander/LICENSE', chalk: 'chalk/license' };

const FOR_NODE = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  plugins: [watForEsbuild],
  define: { PACKAGE_VERSION: JSON.stringify(version) },
  logLevel: 'warning',
};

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

/** The library and the worker. A few chunks load much faster than hundreds of modules, and what is lazy stays lazy. */
async function bundleModules(outdir) {
  const workers = await glob('src/**/*.worker.ts', { cwd: root });
  await build({
    ...FOR_NODE,
    entryPoints: {
      main: 'src/cli/main.ts',
      index: 'src/index.ts',
      ...Object.fromEntries(workers.map((path) => [basename(path, '.ts'), path])),
    },
    outdir,
    splitting: true,
    format: 'esm',
    packages: 'external',
  });
}

/** Commander loads this for subcommands in other programs, which we do not have, and it brings all of `net` along. */
const withoutChildProcess = {
  name: 'without-child-process',
  setup(plugin) {
    plugin.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      importer.includes('commander') ? { path, namespace: 'unused' } : undefined,
    );
    plugin.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
  },
};

/** The command as one function, for src/cli/launcher.ts. */
async function bundleCommand(outdir) {
  const licences = Object.values(BUNDLED).map((path) => readFileSync(`${root}node_modules/${path}`, 'utf8'));
  const { outputFiles } = await build({
    ...FOR_NODE,
    entryPoints: ['src/cli/main.ts'],
    write: false,
    format: 'cjs',
    minify: !process.env.NOMIN,
    external: Object.keys(dependencies).filter((name) => !(name in BUNDLED)),
    plugins: [...FOR_NODE.plugins, withoutChildProcess],
    define: { ...FOR_NODE.define, 'import.meta.url': 'bundleUrl' },
    supported: { 'dynamic-import': false },
    banner: { js: '(function (require, bundleUrl) {"use strict";' },
    footer: { js: '})' },
  });
  // One character past ASCII would make V8 hold the whole source at two bytes a character.
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  mkdirSync(outdir, { recursive: true });
  writeFileSync(`${outdir}/cli-bundle.js`, outputFiles[0].text.replace(/[\u0080-\uffff]/g, escaped));
  writeFileSync(
    `${outdir}/cli-bundle.LICENSE`,
    `cli-bundle.js includes ${Object.keys(BUNDLED).join(' and ')}.\n\n${licences.join('\n')}`,
  );
  const launcher = `${outdir}/launcher.cjs`;
  await build({
    ...FOR_NODE,
    entryPoints: ['src/cli/launcher.ts'],
    outfile: launcher,
    format: 'cjs',
    external: ['./main.js'],
  });
  const warmUp = `require(${JSON.stringify(launcher)}).launchAndCache()`;
  execFileSync(process.execPath, ['-e', warmUp, 'decode', `${root}samples/tiny.vcd`]);
}

/** Builds all that the package runs. */
export async function bundle(outdir) {
  await Promise.all([bundleModules(outdir), bundlePage(outdir), bundleCommand(outdir)]);
}

/** Builds a copy of the package's `bin` and `dist` in a folder of the checkout, and returns the command's path. */
export async function bundleCopy(folder) {
  await bundle(`${folder}/dist`);
  cpSync(`${root}bin`, `${folder}/bin`, { recursive: true });
  return `${folder}/bin/lcdtrace.js`;
}
