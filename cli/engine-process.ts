import { fork, type ChildProcess } from 'node:child_process';
import type { WebSocket } from 'ws';

export type ToEngine = { line: number } & ({ request: unknown } | { isClosed: true });
export interface FromEngine {
  line: number;
  /** As JSON, ready for the socket. */
  reply: string;
}

const CLOSED = { notJson: 1007, restarting: 1012 } as const;

/** Joins the windows' sockets to one engine process. If that ends they are closed, and the first to return starts another. */
export class EngineProcess {
  private child: ChildProcess | undefined;
  private readonly sockets = new Map<number, WebSocket>();
  private nextLine = 0;

  constructor(private readonly entry: string) {}

  start(): ChildProcess {
    if (this.child) return this.child;
    const child = fork(this.entry, { execArgv: [], serialization: 'advanced', stdio: ['ignore', 'ignore', 2, 'ipc'] });
    const onEnd = () => {
      if (this.child !== child) return;
      this.stop();
      for (const socket of this.sockets.values()) socket.close(CLOSED.restarting, 'The engine stopped');
      this.sockets.clear();
    };
    child.on('message', ({ line, reply }: FromEngine) => this.sockets.get(line)?.send(reply));
    return (this.child = child.on('exit', onEnd).on('error', onEnd));
  }

  attach(socket: WebSocket): void {
    const child = this.start();
    const line = this.nextLine++;
    const send = (message: ToEngine) => child.connected && child.send(message);
    this.sockets.set(line, socket);
    socket.on('message', (data: Buffer) => {
      try {
        send({ line, request: JSON.parse(data.toString()) });
      } catch {
        socket.close(CLOSED.notJson, 'A message was not JSON');
      }
    });
    socket.on('close', () => this.sockets.delete(line) && send({ line, isClosed: true }));
    socket.on('error', () => socket.terminate());
  }

  stop(): void {
    this.child?.kill('SIGKILL');
    this.child = undefined;
  }
}
