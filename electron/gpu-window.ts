// Dawn's Node binding cannot read a buffer back inside Electron, and a utility process has no WebGPU of its own.
// So the kernels run in a window that is never shown.
import type { BrowserWindow, MessagePortMain } from 'electron';
import { CHANNEL } from './channels.ts';
import { createSandboxedWindow } from './window.ts';

export class GpuWindow {
  private window: BrowserWindow | undefined;

  constructor(private readonly pageUrl: string) {}

  /**
   * Gives the port to a new window, which replaces any earlier one. On failure the port closes, which tells the engine.
   */
  async connect(port: MessagePortMain): Promise<void> {
    this.close();
    const url = `${this.pageUrl}gpu.html`;
    const window = (this.window = createSandboxedWindow(url, { show: false }, { backgroundThrottling: false }));
    try {
      await window.loadURL(url);
      window.webContents.postMessage(CHANNEL.gpuPort, null, [port]);
    } catch {
      port.close();
    }
  }

  close(): void {
    if (this.window?.isDestroyed() === false) this.window.destroy();
    this.window = undefined;
  }
}
