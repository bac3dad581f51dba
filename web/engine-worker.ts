// Keeps one engine alive in a Web Worker. Nothing can interrupt a worker, so one that falls silent is replaced.
import { LIMITS, type EngineClient } from '../core/protocol/index.ts';
import { PULSE_MS, type FromWorker } from './worker-messages.ts';

/** The page cannot tell one pattern's time from the lexer's, so it allows more than other hosts do. */
const MATCHING_MS = 4 * LIMITS.patternTime.max;
const RUNAWAY_PATTERN =
  `A pattern backtracks too much, and was stopped after ${MATCHING_MS / 1_000} s. ` +
  'Rewrite it so that it can read a text in only one way, as a+ does and (a+)+ does not';
const RETRY_MS = 3_000;

export function connectToWorker(client: EngineClient, onConnection: (isUp: boolean) => void): void {
  const worker = new Worker(new URL('./engine.ts', import.meta.url), { type: 'module', name: 'Nearmiss engine' });
  let hasStarted = false;
  let isMatching = false;
  // Ticks are counted, so that a computer's sleep is not taken for a stall.
  let silentTicks = 0;
  const watch = setInterval(() => {
    if (!hasStarted) return;
    silentTicks++;
    if (silentTicks * PULSE_MS > (isMatching ? MATCHING_MS : 1_000 * LIMITS.silentSeconds.max)) restartAfter(0);
  }, PULSE_MS);

  function restartAfter(milliseconds: number): void {
    clearInterval(watch);
    worker.terminate();
    worker.onmessage = worker.onerror = null;
    client.disconnect(isMatching ? RUNAWAY_PATTERN : undefined);
    setTimeout(() => connectToWorker(client, onConnection), milliseconds);
  }

  worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
    silentTicks = 0;
    if ('id' in data) return client.receive(data);
    isMatching = data.isMatching;
    if (hasStarted) return;
    hasStarted = true;
    client.connect((request) => worker.postMessage(request));
    onConnection(true);
  };
  worker.onerror = () => {
    if (hasStarted) return;
    onConnection(false);
    restartAfter(RETRY_MS);
  };
}
