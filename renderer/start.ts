import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';
import './theme.css';
import { mount } from 'svelte';
import { EngineClient } from '../core/protocol/index.ts';
import { actOncePerGesture } from './components/activation.ts';
import App from './components/App.svelte';
import type { Host } from './host/host.ts';
import { Workbench } from './state/workbench.svelte.ts';

export function startWorkbench(host: Host): Workbench {
  const workbench = new Workbench(new EngineClient(), host);
  actOncePerGesture();
  mount(App, { target: document.body, props: { workbench } });
  return workbench;
}
