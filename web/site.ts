// The entry of the static page.
import { browserHost } from '../renderer/host/browser.ts';
import { startWorkbench } from '../renderer/start.ts';
import { connectToWorker } from './engine-worker.ts';

const workbench = startWorkbench({
  ...browserHost(connectToWorker),
  pageAddress: location.href.replace(/#.*/, ''),
  runsLanguageModels: false,
});

// What is kept for later must not slow the first answer. Only a secure page may have a service worker.
if ('serviceWorker' in navigator)
  void workbench.results.firstAnswer
    .then(() => navigator.serviceWorker.register('service-worker.js'))
    .catch(console.warn);
