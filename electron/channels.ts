/** The IPC channels between the main process and the preload script. */
export const CHANNEL = {
  ready: 'ready',
  enginePort: 'engine-port',
  event: 'event',
  open: 'open',
  openDropped: 'open-dropped',
  save: 'save',
} as const;
