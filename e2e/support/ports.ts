// Electron's message ports, made of Node's. A port crosses to a child process through a tunnel over its IPC channel.
import { EventEmitter } from 'node:events';

/** As MessagePortMain, it holds messages back until it is started. */
export class Port extends EventEmitter {
  other;
  private queue = [];

  constructor(public postMessage) {
    super();
  }

  deliver(data) {
    if (this.queue) this.queue.push(data);
    else this.emit('message', { data });
  }

  close() {
    this.other?.emit('close');
  }

  start() {
    const { queue } = this;
    this.queue = undefined;
    for (const data of queue ?? []) this.deliver(data);
  }
}

export class MessageChannelMain {
  port1 = new Port((data) => this.port2.deliver(structuredClone(data)));
  port2 = new Port((data) => this.port1.deliver(structuredClone(data)));

  constructor() {
    this.port1.other = this.port2;
    this.port2.other = this.port1;
  }
}

/** Carries ports to another process or page. `send` takes `{ port, label }` to open one, then `{ port, data }` or `{ port, isClosed }`. */
export class Tunnel {
  private readonly ports = [];

  constructor(private readonly send) {}

  transfer(port, label) {
    const id = this.ports.push(port) - 1;
    this.send({ port: id, label });
    port.on('close', () => this.send({ port: id, isClosed: true }));
    port.on('message', ({ data }) => this.send({ port: id, data }));
    port.start();
  }

  /** For when the far side is gone. */
  close() {
    for (const port of this.ports.splice(0)) port.close();
  }

  receive({ port, data }) {
    this.ports[port]?.postMessage(data);
  }
}
