import { modelFileOf } from '../../core/base/model-files.ts';
import type { Reply } from '../../core/service/protocol.ts';
import { download, pickFiles, readFile, type Host } from './host.ts';

const RECONNECT_MS = 1_000;

/** Under `nearmiss serve`. Files go through the browser's own picker and downloads, never through the server. */
export function browserHost(): Host {
  return {
    hasMenus: false,
    start(client, _, onConnection) {
      const connect = () => {
        const socket = new WebSocket(new URL('engine', location.href.replace(/^http/, 'ws')));
        socket.onmessage = ({ data }: MessageEvent<string>) => client.receive(JSON.parse(data) as Reply);
        socket.onopen = () => {
          client.connect((request) => socket.send(JSON.stringify(request)));
          onConnection(true);
        };
        socket.onclose = () => {
          client.connect(undefined);
          onConnection(false);
          setTimeout(connect, RECONNECT_MS);
        };
      };
      connect();
    },
    async open() {
      const [file] = (await pickFiles()) ?? [];
      return file ? readFile(file) : null;
    },
    openDropped: readFile,
    save(_, { name, text }) {
      download(name, new Blob([text]));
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
