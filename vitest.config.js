import { defineConfig } from 'vitest/config';
import { watForVitest } from './scripts/wat.js';

export default defineConfig({
  plugins: [watForVitest],
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/build.js',
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
