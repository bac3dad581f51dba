import { createContext } from 'svelte';
import type { Span } from '../../core/protocol/index.ts';
import type { Workbench } from '../state/workbench.svelte.ts';

/** Every view needs the workbench, and its stage most of all. */
export const [useWorkbench, provideWorkbench] = createContext<Workbench>();

export type Pointing = { rule?: Span; text?: Span };
