import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { glob } from 'tinyglobby';
import { watForEsbuild } from './wat.js';

export const root = fileURLToPath(new URL('..', import.meta.url));

const { version, dependencies } = JSON.parse(readFileSync(`${root}package.json`, 'utf8'));

/** The packages inside the command's bundle, with their licences. Two load on most runs, and chalk has no CommonJS. */
const BUNDLED = { commander: 'commander/LICENSE', pngjs: 'pngjs/LICENSE', chalk: 'chalk/license' };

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

/** Commander and pngjs load these at once, which takes milliseconds, and seldom or never call them. */
const DEFERRED = {
  'node:child_process': "exports.spawn = (...words) => require('node:child_process').spawn(...words);",
  assert: "exports.ok = (value, message) => value || require('node:assert').ok(value, message);",
};

const deferBuiltins = {
  name: 'defer-builtins',
  setup(plugin) {
    plugin.onResolve({ filter: /^(node:child_process|assert)$/ }, ({ importer, path }) =>
      /node_modules.(commander|pngjs)./.test(importer) ? { path, namespace: 'deferred' } : undefined,
    );
    plugin.onLoad({ filter: /./, namespace: 'deferred' }, ({ path }) => ({ contents: DEFERRED[path] }));
  },
};

/** An entry of the command as one function, for src/cli/launcher.ts. */
async function bundleEntry(outdir, entry) {
  const { outputFiles } = await build({
    ...FOR_NODE,
    entryPoints: [`src/cli/${entry}.ts`],
    write: false,
    format: 'cjs',
    minify: true,
    external: Object.keys(dependencies).filter((name) => !(name in BUNDLED)),
    plugins: [...FOR_NODE.plugins, deferBuiltins],
    define: { ...FOR_NODE.define, 'import.meta.url': 'bundleUrl' },
    supported: { 'dynamic-import': false },
    banner: { js: '(function (require, bundleUrl) {"use strict";' },
    footer: { js: '})' },
  });
  // The launcher reads it as Latin-1, which V8 holds at one byte a character.
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(`${outdir}/${entry}.bundle.js`, outputFiles[0].text.replace(/[\u0080-\uffff]/g, escaped));
}

/** Each entry, with a run of it whose compiled code is kept. */
const WARM_UPS = {
  main: ['extract', 'samples/tiny.vcd'],
  'main-decode': ['decode', 'samples/tiny.vcd', '--png', devNull],
};

async function bundleCommand(outdir) {
  const launcher = `${outdir}/launcher.cjs`;
  await build({
    ...FOR_NODE,
    entryPoints: ['src/cli/launcher.ts'],
    outfile: launcher,
    format: 'cjs',
    external: ['./main.js'],
  });
  const licences = Object.entries(BUNDLED).map(
    ([name, path]) => `${name}\n\n${readFileSync(`${root}node_modules/${path}`)}`,
  );
  writeFileSync(`${outdir}/bundled-licences.txt`, licences.join('\n'));
  const warmUp = `require(${JSON.stringify(launcher)}).launchAndCache()`;
  for (const [entry, words] of Object.entries(WARM_UPS)) {
    await bundleEntry(outdir, entry);
    execFileSync(process.execPath, ['-e', warmUp, 'lcdtrace', ...words], { cwd: root, stdio: 'pipe' });
  }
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
