import { encode, modelFileOf, type Reply } from '../../core/protocol/index.ts';
import { BrowserStore } from './browser-store.ts';
import { download, pickFiles, readFile, type Host } from './host.ts';

const RECONNECT_MS = 1_000;
/** The server closes with this when its engine has stopped. It starts another for the next connection. */
const RESTARTING = 1012;

/** Under `nearmiss serve`. Files go through the browser's own picker and downloads, never through the server. */
export function browserHost(): Host {
  return {
    hasMenus: false,
    store: new BrowserStore(),
    start(client, _, onConnection) {
      const connect = () => {
        const socket = new WebSocket(new URL('engine', location.href.replace(/^http/, 'ws')));
        socket.onmessage = ({ data }: MessageEvent<string>) => client.receive(JSON.parse(data) as Reply);
        socket.onopen = () => {
          client.connect((request) => socket.send(JSON.stringify(request)));
          onConnection(true);
        };
        socket.onclose = ({ code }) => {
          client.connect(undefined);
          if (code !== RESTARTING) onConnection(false);
          setTimeout(connect, code === RESTARTING ? RECONNECT_MS / 4 : RECONNECT_MS);
        };
      };
      connect();
    },
    // A page cannot look beside a file, so the user picks all of a grammar's files.
    open: async (role) => Promise.all(((await pickFiles({ multiple: role === 'grammar' })) ?? []).map(readFile)),
    openDropped: readFile,
    reread: () => Promise.resolve(undefined),
    save(_, { name, text, encoding = 'UTF-8' }) {
      download(name, new Blob([encode({ text, encoding }, name)]));
      return Promise.resolve({ name });
    },
    keepModel({ name }, model) {
      download(modelFileOf(name), new Blob([model]));
      return Promise.resolve({
        isKept: true,
        message: `The model was downloaded as ${modelFileOf(name)}. Keep it beside the grammar.`,
      });
    },
  };
}
