// A stand-in for the `electron` module, on which the built entries run unchanged. The engine is a real
// child process, and the window is a real Chromium page with the real preload script.
import { fork } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { folderWith } from '../../test/support/cli.ts';
import { MessageChannelMain, Tunnel } from './ports.ts';

/** Chromium cannot load the app's own scheme, so requests to this origin are handed to its handler. */
const ORIGIN = 'http://nearmiss.test/';

/** Runs in the page, before the preload script. */
function rendererModule() {
  const listeners = {};
  const ports = [];
  window.fromMain = ({ channel, value, port, data }) => {
    if (channel) return listeners[channel]({}, value);
    if (data) return ports[port].postMessage(data);
    const { port1, port2 } = new MessageChannel();
    ports[port] = Object.assign(port1, { onmessage: (message) => window.toPort({ port, data: message.data }) });
    return listeners['engine-port']({ ports: [port2] });
  };
  return {
    contextBridge: { exposeInMainWorld: (name, api) => (window[name] = api) },
    ipcRenderer: {
      on: (channel, listener) => (listeners[channel] = listener),
      send: window.toMain,
      invoke: window.toMain,
    },
    webUtils: { getPathForFile: (file) => window.pathsOfFiles?.[file.name] ?? '' },
  };
}

export async function launch(page, { userData = folderWith({}), args = [] } = {}) {
  const handlers = {};
  const state = {
    userData,
    engines: [],
    menu: [],
    chosenPath: undefined,
    windowOptions: undefined,
    senderUrl: undefined,
    serve: undefined,
  };
  let sending = Promise.resolve();
  const toPage = (message) =>
    (sending = sending.then(() => page.evaluate((sent) => void window.fromMain(sent), message)).catch(() => undefined));
  const pageTunnel = new Tunnel(toPage);

  class BrowserWindow {
    webContents = Object.assign(new EventEmitter(), {
      session: { setPermissionRequestHandler: () => undefined },
      setWindowOpenHandler: () => undefined,
      isDestroyed: () => page.isClosed(),
      send: (channel, value) => toPage({ channel, value }),
      postMessage: (_channel, _message, [port]) => pageTunnel.transfer(port),
    });

    constructor(options) {
      state.windowOptions = options;
    }

    async loadURL(url) {
      state.senderUrl = url;
      await page.exposeFunction('toMain', (channel, ...values) =>
        handlers[channel]({ senderFrame: { url: state.senderUrl } }, ...values),
      );
      await page.exposeFunction('toPort', (message) => pageTunnel.receive(message));
      const preload = readFileSync(state.windowOptions.webPreferences.preload, 'utf8');
      await page.addInitScript(`((require) => { ${preload} })((name) => ({ electron: (${rendererModule})() })[name]);`);
      await page.route(`${ORIGIN}**`, async (route) => {
        const response = await state.serve({ url: route.request().url().replace(ORIGIN, url) });
        await route.fulfill({
          status: response.status,
          headers: Object.fromEntries(response.headers),
          body: Buffer.from(await response.arrayBuffer()),
        });
      });
      await page.goto(ORIGIN);
      app.emit('window-loaded');
    }
  }

  const ignore = () => undefined;
  const register = (channel, handler) => (handlers[channel] = handler);
  const app = Object.assign(new EventEmitter(), {
    whenReady: async () => undefined,
    getPath: () => userData,
    addRecentDocument: ignore,
    clearRecentDocuments: ignore,
  });
  const electron = {
    app,
    BrowserWindow,
    MessageChannelMain,
    nativeTheme: {},
    ipcMain: { on: register, handle: register },
    protocol: { registerSchemesAsPrivileged: ignore, handle: (_, handler) => (state.serve = handler) },
    Menu: { buildFromTemplate: (template) => template, setApplicationMenu: (menu) => (state.menu = menu) },
    dialog: {
      showOpenDialog: async () => ({ canceled: !state.chosenPath, filePaths: [state.chosenPath] }),
      showSaveDialog: async () => ({ canceled: !state.chosenPath, filePath: state.chosenPath ?? '' }),
      showErrorBox: (...words) => app.emit('error', new Error(words.join(': '))),
    },
    utilityProcess: {
      fork(entry) {
        const child = fork(new URL('./utility-process.js', import.meta.url), [entry], { execArgv: [] });
        const tunnel = new Tunnel((message) => child.send(message, ignore));
        state.engines.push(child.on('message', (message) => tunnel.receive(message)));
        return Object.assign(child, { postMessage: (_, [port]) => tunnel.transfer(port) });
      },
    },
  };

  await Promise.all([once(app, 'window-loaded'), importMain(electron, args)]);
  const menuItem = (...labels) =>
    labels.reduce((parent, label) => parent.submenu.find((item) => item.label === label), { submenu: state.menu });
  return Object.assign(state, { menuItem, quit: () => app.emit('will-quit') });
}

/** From a copy of out/ whose only package is the stand-in, which also shows that the entries need no other. */
async function importMain(electron, args) {
  const folder = folderWith({ 'package.json': '{"type": "module"}' });
  const standIn = path.join(folder, 'node_modules', 'electron');
  cpSync('out', path.join(folder, 'out'), { recursive: true });
  mkdirSync(standIn, { recursive: true });
  writeFileSync(path.join(standIn, 'package.json'), '{"type": "module", "main": "index.js"}');
  writeFileSync(
    path.join(standIn, 'index.js'),
    `export const { ${Object.keys(electron).join()} } = globalThis.electronStandIn;`,
  );
  globalThis.electronStandIn = electron;
  process.argv = ['electron', '.', ...args];
  await import(pathToFileURL(path.join(folder, JSON.parse(readFileSync('package.json', 'utf8')).main)));
}
