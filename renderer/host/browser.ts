import { encode, isLink, modelFileOf, type EngineClient } from '../../core/protocol/index.ts';
import { BrowserStore } from './browser-store.ts';
import { download, pickFiles, readFile, type Host } from './host.ts';

/** Files go through the browser's own picker and downloads, and never to a server. */
export function browserHost(connect: (client: EngineClient, onConnection: (isUp: boolean) => void) => void): Host {
  return {
    hasMenus: false,
    runsLanguageModels: true,
    store: new BrowserStore(),
    start(client, onEvent, onConnection) {
      connect(client, onConnection);
      const takeLink = () => {
        if (!isLink(location.hash)) return;
        onEvent({ link: location.hash });
        // It is the person's own from now on, and a reload should not open it again.
        history.replaceState(null, '', location.pathname + location.search);
      };
      window.addEventListener('hashchange', takeLink);
      takeLink();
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
