// Electron's message ports, made of Node's. A port crosses to a child process through a tunnel over its IPC channel.
import { EventEmitter } from 'node:events';

/** As MessagePortMain, it holds messages back until it is started. */
export class Port extends EventEmitter {
  private queue = [];

  constructor(public postMessage) {
    super();
  }

  deliver(data) {
    if (this.queue) this.queue.push(data);
    else this.emit('message', { data });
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
}

/** Carries ports to another process or page. `send` takes `{ port }` to open one there, then `{ port, data }`. */
export class Tunnel {
  private readonly ports = [];

  constructor(private readonly send) {}

  transfer(port) {
    const id = this.ports.push(port) - 1;
    this.send({ port: id });
    port.on('message', ({ data }) => this.send({ port: id, data }));
    port.start();
  }

  receive({ port, data }) {
    this.ports[port].postMessage(data);
  }
}
