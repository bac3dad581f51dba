import {
  ENGINE_PORT,
  modelFileOf,
  NearmissError,
  type DesktopBridge,
  type Outcome,
  type Reply,
} from '../../core/protocol/index.ts';
import { readFile, type Host } from './host.ts';

declare global {
  interface Window {
    desktop?: DesktopBridge<File>;
  }
}

export function desktopHost(bridge: DesktopBridge<File>): Host {
  return {
    hasMenus: true,
    runsLanguageModels: true,
    store: {
      async load() {
        const text = valueOf(await bridge.loadWork());
        const setAside = async () => `It was set aside as ${valueOf(await bridge.setWorkAside())}.`;
        return text === null ? [] : [{ text, setAside }];
      },
      write: async (text) => valueOf(await bridge.storeWork(text)),
    },
    start(client, onEvent, onConnection) {
      window.addEventListener('message', ({ source, data, ports: [port] }) => {
        if (source !== window || data !== ENGINE_PORT) return;
        port.onmessage = (message: MessageEvent<Reply>) => client.receive(message.data);
        client.connect((request) => port.postMessage(request));
        onConnection(true);
      });
      bridge.start(onEvent);
    },
    open: async (role) => [valueOf(await bridge.open(role)) ?? []].flat(),
    openDropped: async (file) => valueOf(await bridge.openDropped(file)) ?? readFile(file),
    reread: (handle) => bridge.reread(handle).then((outcome) => ('value' in outcome ? outcome.value : undefined)),
    save: async (role, file) => valueOf(await bridge.save(role, file)),
    async keepModel({ name, handle }, model) {
      if (handle === undefined)
        return { isKept: false, message: 'Save the grammar, and the model is stored beside it.' };
      if (!valueOf(await bridge.saveModel(handle, model)))
        return { isKept: false, message: `The model is in use, and ${modelFileOf(name)} is left as it was.` };
      return { isKept: true, message: `The model is stored as ${modelFileOf(name)}.` };
    },
  };
}

function valueOf<Value>(outcome: Outcome<Value>): Value {
  if ('error' in outcome) throw new NearmissError(outcome.error);
  return outcome.value;
}
