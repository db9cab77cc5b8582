import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { bundle, root } from './bundle.js';

rmSync(`${root}dist`, { recursive: true, force: true });
await bundle(`${root}dist`);
const compiler = `${root}node_modules/typescript/bin/tsc`;
execFileSync(
  process.execPath,
  [compiler, '--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types'],
  {
    cwd: root,
    stdio: 'inherit',
  },
);
