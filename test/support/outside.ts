import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A path in the reference folder beside the checkout, which holds other people's captures. */
export function shared(path: string) {
  return fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
}

function announced(present: boolean, what: string) {
  if (!present) process.stderr.write(`SKIPPING the tests that need ${what}: it is not here.\n`);
  return present;
}

/** For `describe.skipIf(!hasShared())`. */
export function hasShared() {
  return announced(existsSync(shared('captures')), '../shared');
}

/** For `describe.skipIf(!hasProgram('sigrok-cli'))`. */
export function hasProgram(name: string) {
  return announced(spawnSync('sh', ['-c', 'command -v "$0"', name]).status === 0, name);
}
