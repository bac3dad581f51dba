// A stand-in for the `electron` module, on which the built entries run unchanged. The engine is a real
// child process, and the window is a real Chromium page with the real preload script.
import { fork } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { folderWith } from '../../test/support/cli.ts';
import { MessageChannelMain, Tunnel } from './ports.ts';

/** Chromium cannot load the app's own scheme, so requests to this origin are handed to its handler. It is as secure. */
const ORIGIN = 'http://nearmiss.localhost/';

/** Runs in the page, before the preload script. */
function rendererModule() {
  const listeners = {};
  const ports = [];
  window.fromMain = ({ channel, value, port, label, data, isClosed }) => {
    if (isClosed) return ports[port].close();
    if (channel) return listeners[channel]({}, value);
    if (data) return ports[port].postMessage(data);
    const { port1, port2 } = new MessageChannel();
    ports[port] = Object.assign(port1, { onmessage: (message) => window.toPort({ port, data: message.data }) });
    return listeners[label]({ ports: [port2] });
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

export async function launch(
  page,
  { userData = folderWith({}), args = [], packages = ['onnxruntime-node'], appFolder = undefined } = {},
) {
  const handlers = {};
  const state = {
    userData,
    engines: [],
    menu: [],
    chosenPath: undefined,
    /** The button to press in a message box, and what those have asked. */
    answer: undefined,
    questions: [],
    /** Where each Open or Save dialog began. */
    defaultPaths: [],
    switches: { 'enable-features': 'Own' },
    windows: [],
    /** What the engine has told the workbench. */
    replies: [],
    senderUrl: undefined,
    serve: undefined,
  };

  /** The first window is the test's page. Each later one is a new page beside it. */
  class BrowserWindow extends EventEmitter {
    page;
    private sending = Promise.resolve();
    private readonly tunnel = new Tunnel((message) => this.toPage(message));
    webContents = Object.assign(new EventEmitter(), {
      session: {
        setPermissionRequestHandler: () => undefined,
        webRequest: { onBeforeRequest: (listener) => (state.onRequest = listener) },
      },
      reload: () => this.page.reload(),
      setWindowOpenHandler: () => undefined,
      isDestroyed: () => this.isDestroyed(),
      send: (channel, value) => this.toPage({ channel, value }),
      postMessage: (channel, _message, [port]) => this.tunnel.transfer(port, channel),
    });

    constructor(readonly options) {
      super();
      state.windows.push(this);
    }

    isDestroyed() {
      return this.page?.isClosed() ?? false;
    }

    isMinimized = () => false;
    focus = ignore;

    destroy() {
      this.page?.close().catch(ignore);
    }

    async loadURL(url) {
      const isFirst = this === state.windows[0];
      if (isFirst) state.senderUrl = url;
      const appOrigin = /^\w+:\/\/\w+\//.exec(url)[0];
      const own = (this.page = isFirst ? page : await page.context().newPage());
      own.on('close', () => this.tunnel.close());
      await own.exposeFunction('toMain', (channel, ...values) =>
        handlers[channel]({ senderFrame: { url: state.senderUrl } }, ...values),
      );
      await own.exposeFunction('toPort', (message) => this.tunnel.receive(message));
      const preload = readFileSync(this.options.webPreferences.preload, 'utf8');
      await own.addInitScript(`((require) => { ${preload} })((name) => ({ electron: (${rendererModule})() })[name]);`);
      await own.route(`${ORIGIN}**`, async (route) => {
        const response = await state.serve({ url: route.request().url().replace(ORIGIN, appOrigin) });
        await route.fulfill({
          status: response.status,
          headers: Object.fromEntries(response.headers),
          body: Buffer.from(await response.arrayBuffer()),
        });
      });
      await own.goto(url.replace(appOrigin, ORIGIN));
      app.emit('window-loaded');
    }

    private toPage(message) {
      const deliver = () => this.page.evaluate((sent) => void window.fromMain(sent), message);
      this.sending = this.sending.then(deliver).catch(ignore);
      if (message.data && this === state.windows[0]) state.replies.push(message.data);
    }
  }

  const ignore = () => undefined;
  const choose = async (_window, { defaultPath }) => {
    state.defaultPaths.push(defaultPath);
    return { canceled: !state.chosenPath, filePath: state.chosenPath ?? '', filePaths: [state.chosenPath] };
  };
  const register = (channel, handler) => (handlers[channel] = handler);
  const app = Object.assign(new EventEmitter(), {
    whenReady: async () => undefined,
    requestSingleInstanceLock: () => true,
    quit: () => (app.emit('will-quit', { preventDefault: ignore }), exited),
    exit: () => app.emit('exit'),
    getPath: () => userData,
    commandLine: {
      hasSwitch: (name) => name in state.switches,
      getSwitchValue: (name) => state.switches[name] ?? '',
      appendSwitch: (name, value = '') => (state.switches[name] = value),
    },
    addRecentDocument: ignore,
    clearRecentDocuments: ignore,
  });
  const exited = new Promise((resolve) => app.once('exit', resolve));
  const electron = {
    app,
    BrowserWindow,
    MessageChannelMain,
    nativeTheme: {},
    ipcMain: { on: register, handle: register },
    protocol: { registerSchemesAsPrivileged: ignore, handle: (_, handler) => (state.serve = handler) },
    Menu: { buildFromTemplate: (template) => template, setApplicationMenu: (menu) => (state.menu = menu) },
    dialog: {
      showOpenDialog: choose,
      showSaveDialog: choose,
      async showMessageBox(_, { message, buttons }) {
        state.questions.push(message);
        return { response: buttons.indexOf(state.answer) };
      },
      showErrorBox: (...words) => app.emit('error', new Error(words.join(': '))),
    },
    utilityProcess: {
      fork(entry) {
        const child = fork(new URL('./utility-process.js', import.meta.url), [entry], {
          execArgv: [],
          serialization: 'advanced',
        });
        const tunnel = new Tunnel((message) => child.send(message, ignore));
        const utility = Object.assign(new EventEmitter(), {
          kill: () => child.kill(),
          postMessage: (label, [port]) => tunnel.transfer(port, label),
        });
        child.on('exit', () => utility.emit('exit'));
        child.on('message', (message) =>
          message.toParent ? utility.emit('message', message.toParent) : tunnel.receive(message),
        );
        state.engines.push(child);
        return utility;
      },
    },
  };

  await Promise.all([once(app, 'window-loaded'), importMain(electron, args, appFolder ?? copyOfApp(packages))]);
  const menuItem = (...labels) =>
    labels.reduce((parent, label) => parent.submenu.find((item) => item.label === label), { submenu: state.menu });
  return Object.assign(state, { app, menuItem, quit: app.quit });
}

/** A copy of out/ with the models and `packages`, which shows that the entries need nothing else. */
function copyOfApp(packages) {
  const folder = folderWith({ 'package.json': readFileSync('package.json') });
  cpSync('out', path.join(folder, 'out'), { recursive: true });
  cpSync('assets/models', path.join(folder, 'assets', 'models'), { recursive: true });
  mkdirSync(path.join(folder, 'node_modules'));
  for (const name of packages)
    symlinkSync(path.resolve('node_modules', name), path.join(folder, 'node_modules', name), 'junction');
  return folder;
}

async function importMain(electron, args, folder) {
  const standIn = path.join(folder, 'node_modules', 'electron');
  mkdirSync(standIn, { recursive: true });
  writeFileSync(path.join(standIn, 'package.json'), '{"type": "module", "main": "index.js"}');
  writeFileSync(
    path.join(standIn, 'index.js'),
    `export const { ${Object.keys(electron).join()} } = globalThis.electronStandIn;`,
  );
  globalThis.electronStandIn = electron;
  process.argv = ['electron', '.', ...args];
  await import(
    pathToFileURL(path.join(folder, JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8')).main))
  );
}
