// All that the desktop app's hidden window may import. Here the roles are reversed: the engine asks, and the page answers.
export { LocalGpu } from '../engine/gpu/local-gpu.ts';
export { serveGpu, type GpuRequest } from '../engine/gpu/remote.ts';
export { GPU_PORT } from './desktop.ts';
