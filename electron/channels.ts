/** The IPC channels between the main process and the preload script. The engine process uses `gpuPort` too. */
export const CHANNEL = {
  ready: 'ready',
  enginePort: 'engine-port',
  gpuPort: 'gpu-port',
  event: 'event',
  ask: 'ask',
  open: 'open',
  openDropped: 'open-dropped',
  save: 'save',
  saveModel: 'save-model',
  reread: 'reread',
  loadWork: 'load-work',
  storeWork: 'store-work',
  setWorkAside: 'set-work-aside',
} as const;
