import { parentPort, workerData } from 'node:worker_threads';
import type { Case } from './cases.js';
import { checkCase } from './check-case.js';

// A rejection ends this thread, and the pool reports it against the case.
parentPort?.on('message', async (each: Case) => parentPort?.postMessage(await checkCase(each, workerData)));
parentPort?.postMessage('ready');
