/** The IPC channels between the main process and the preload script. `gpuPort` is also the engine's word for it. */
export const CHANNEL = {
  ready: 'ready',
  enginePort: 'engine-port',
  gpuPort: 'gpu-port',
  event: 'event',
  open: 'open',
  openDropped: 'open-dropped',
  save: 'save',
  saveModel: 'save-model',
  reread: 'reread',
  loadWork: 'load-work',
  storeWork: 'store-work',
  setWorkAside: 'set-work-aside',
} as const;
