// Keeps the static page for use offline. The build puts FILES above this, and each name holds a hash of its content.
/* global FILES */

const PAGE = self.registration.scope;
/** These are large, so they are kept only once they have been used. */
const NETWORKS = /\.(onnx|wasm)$/;

const addresses = FILES.map((file) => new URL(file, PAGE).href);
const openCache = () => caches.open(`nearmiss ${PAGE}`);

async function keepAll() {
  const cache = await openCache();
  const kept = new Set((await cache.keys()).map(({ url }) => url));
  await cache.addAll(addresses.filter((address) => !kept.has(address) && !NETWORKS.test(address)));
  // The page comes last, so that the one that is kept always has its files.
  await cache.add(new Request(PAGE, { cache: 'no-cache' }));
}

async function dropOutdated() {
  const cache = await openCache();
  for (const request of await cache.keys())
    if (request.url !== PAGE && !addresses.includes(request.url)) await cache.delete(request);
}

async function kept(address) {
  return (await openCache()).match(address, { ignoreVary: true });
}

/** The host is asked first for the page, so that a new release is seen at once. */
async function answer(request) {
  if (request.mode === 'navigate') return fetch(request).catch(async () => (await kept(PAGE)) ?? Response.error());
  return (await kept(request.url)) ?? fetch(request);
}

self.addEventListener('install', (event) => event.waitUntil(keepAll()));
self.addEventListener('activate', (event) => event.waitUntil(dropOutdated().then(() => self.clients.claim())));
self.addEventListener('fetch', (event) => {
  const address = event.request.url.replace(/[?#].*/, '');
  if ([PAGE, `${PAGE}index.html`, ...addresses].includes(address)) event.respondWith(answer(event.request));
});
