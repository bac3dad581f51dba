// The entry of the desktop app's window, and of the one that `nearmiss serve` gives a browser.
import { browserHost } from './host/browser.ts';
import { desktopHost } from './host/desktop.ts';
import { connectToServer } from './host/socket.ts';
import { startWorkbench } from './start.ts';

const host = window.desktop ? desktopHost(window.desktop) : browserHost(connectToServer);
startWorkbench({ ...host, pageAddress: import.meta.env.VITE_NEARMISS_PAGE || undefined });
