// Runs the command from one bundle and its V8 code cache, which takes half the time of loading its modules.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

const stem = `${__dirname}/${process.argv[2] === 'decode' ? 'main-decode' : 'main'}.bundle`;
const filename = `${stem}.js`;
// V8's own check of a cache does not tell all releases of Node apart.
const cachePath = `${stem}.${process.version}-${process.platform}-${process.arch}.cache`;

function compile(cachedData?: Buffer): Script {
  return new Script(readFileSync(filename).toString('latin1'), { filename, cachedData });
}

function run(script: Script): void {
  script.runInThisContext()(require, pathToFileURL(filename).href);
}

export function launch(): void {
  // The modules keep their names, for a stack trace that can be read.
  if (process.env.LCDTRACE_DEBUG) void import('./main.js');
  else run(compile(existsSync(cachePath) ? readFileSync(cachePath) : undefined));
}

/** For the build: runs the command in `process.argv`, and keeps all the code that it compiled. */
export function launchAndCache(): void {
  const script = compile();
  process.on('exit', () => writeFileSync(cachePath, script.createCachedData()));
  run(script);
}
