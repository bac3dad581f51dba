import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { ENGINE_PORT, GPU_PORT, type DesktopBridge, type ShellEvent } from '../core/protocol/desktop.ts';
import { CHANNEL } from './channels.ts';

const bridge: DesktopBridge<File> = {
  start(onEvent) {
    // A port cannot cross the context bridge.
    ipcRenderer.on(CHANNEL.enginePort, ({ ports }) => window.postMessage(ENGINE_PORT, '*', ports));
    ipcRenderer.on(CHANNEL.event, (_, event: ShellEvent) => onEvent(event));
    ipcRenderer.send(CHANNEL.ready);
  },
  ask: (question, action) => ipcRenderer.invoke(CHANNEL.ask, question, action),
  open: (role) => ipcRenderer.invoke(CHANNEL.open, role),
  save: (role, file) => ipcRenderer.invoke(CHANNEL.save, role, file),
  saveModel: (handle, model) => ipcRenderer.invoke(CHANNEL.saveModel, handle, model),
  reread: (handle) => ipcRenderer.invoke(CHANNEL.reread, handle),
  loadWork: () => ipcRenderer.invoke(CHANNEL.loadWork),
  storeWork: (text) => ipcRenderer.invoke(CHANNEL.storeWork, text),
  setWorkAside: () => ipcRenderer.invoke(CHANNEL.setWorkAside),
  async openDropped(file) {
    // The page never names a path: it can only hand over a file that it was given.
    const path = webUtils.getPathForFile(file);
    return path === '' ? { value: null } : ipcRenderer.invoke(CHANNEL.openDropped, path);
  },
};

contextBridge.exposeInMainWorld('desktop', bridge);
// Only the hidden window is sent this, once its page has loaded.
ipcRenderer.on(CHANNEL.gpuPort, ({ ports }) => window.postMessage(GPU_PORT, '*', ports));
