import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';
import './theme.css';
import { mount } from 'svelte';
import { EngineClient } from '../core/protocol/index.ts';
import { actOncePerGesture } from './components/activation.ts';
import App from './components/App.svelte';
import { browserHost } from './host/browser.ts';
import { desktopHost } from './host/desktop.ts';
import { Workbench } from './state/workbench.svelte.ts';

const host = window.desktop ? desktopHost(window.desktop) : browserHost();
const workbench = new Workbench(new EngineClient(), host);
actOncePerGesture();
mount(App, { target: document.body, props: { workbench } });
