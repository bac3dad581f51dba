import type { EngineClient, Reply } from '../../core/protocol/index.ts';

const RECONNECT_MS = 1_000;
/** The server closes with this when its engine has stopped. It starts another for the next connection. */
const RESTARTING = 1012;

/** To the engine of `nearmiss serve`. */
export function connectToServer(client: EngineClient, onConnection: (isUp: boolean) => void): void {
  const socket = new WebSocket(new URL('engine', location.href.replace(/^http/, 'ws')));
  socket.onmessage = ({ data }: MessageEvent<string>) => client.receive(JSON.parse(data) as Reply);
  socket.onopen = () => {
    client.connect((request) => socket.send(JSON.stringify(request)));
    onConnection(true);
  };
  socket.onclose = ({ code }) => {
    client.disconnect();
    if (code !== RESTARTING) onConnection(false);
    setTimeout(() => connectToServer(client, onConnection), code === RESTARTING ? RECONNECT_MS / 4 : RECONNECT_MS);
  };
}
