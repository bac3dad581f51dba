import { MessageChannelMain, utilityProcess, type UtilityProcess, type WebContents } from 'electron';
import { fileURLToPath } from 'node:url';
import { CHANNEL } from './channels.ts';
import type { GpuWindow } from './gpu-window.ts';

const ENTRY = fileURLToPath(new URL('./engine.js', import.meta.url));
/** An engine that dies is started again, but no more often than this. */
const RESTART_INTERVAL_MS = 1_000;

/** Keeps one engine process alive, and connects it to the main window and, on request, to the GPU's window. */
export class EngineProcess {
  private child: UtilityProcess | undefined;
  private page: WebContents | undefined;
  private isStopped = false;

  start(gpuWindow: GpuWindow): void {
    if (this.isStopped) return;
    const startedAt = Date.now();
    this.child = utilityProcess.fork(ENTRY, [], { serviceName: 'Nearmiss engine' });
    this.child.on('message', (message) => {
      if (message !== CHANNEL.gpuPort) return;
      const { port1, port2 } = new MessageChannelMain();
      this.child?.postMessage(CHANNEL.gpuPort, [port1]);
      void gpuWindow.connect(port2);
    });
    this.child.once('exit', () => {
      gpuWindow.close();
      this.child = undefined;
      setTimeout(() => this.start(gpuWindow), Math.max(0, startedAt + RESTART_INTERVAL_MS - Date.now()));
    });
    if (this.page) this.connect(this.page);
  }

  connect(page: WebContents): void {
    this.page = page;
    if (!this.child || page.isDestroyed()) return;
    const { port1, port2 } = new MessageChannelMain();
    this.child.postMessage(CHANNEL.enginePort, [port1]);
    page.postMessage(CHANNEL.enginePort, null, [port2]);
  }

  stop(): void {
    this.isStopped = true;
    this.child?.kill();
  }
}
