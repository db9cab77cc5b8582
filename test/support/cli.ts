import { type SpawnSyncOptions, spawnSync } from 'node:child_process';

export const CLI = process.env.LCDTRACE_UNDER_TEST ?? '';

/** Runs the built command as a user would. */
export function lcdtrace(args: string[], options: SpawnSyncOptions = {}) {
  const env = { ...process.env, GITHUB_ACTIONS: '', NODE_EXTRA_CA_CERTS: undefined, ...options.env };
  const result = spawnSync(process.execPath, [CLI, ...args], { maxBuffer: 1 << 28, ...options, env });
  const stdout = String(result.stdout);
  return { code: result.status, stdout, stderr: String(result.stderr), json: () => JSON.parse(stdout) };
}
