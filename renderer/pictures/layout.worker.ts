// A layout can take longer than a frame, so it has a thread of its own.
import type { Graph } from '../../core/protocol/index.ts';
import { layOut } from './graph-layout.ts';

self.onmessage = ({ data }: MessageEvent<Graph>) => self.postMessage(layOut(data));
