import { DawnGpu, loadDawn } from '../../node/dawn.ts';

/** A real GPU whose devices can be seen and tampered with. `onSubmit` is called after each submission. */
export function watchedGpu({ posesAsHardware = false, ...options } = {}) {
  const watch = { devices: [], onSubmit: undefined, gpu: undefined };
  const watched = (device) => {
    const submit = device.queue.submit.bind(device.queue);
    const queue = Object.assign(device.queue, { submit: (buffers) => (submit(buffers), watch.onSubmit?.(device)) });
    watch.devices.push(device);
    return Object.defineProperty(device, 'queue', { value: queue });
  };
  watch.gpu = new DawnGpu(options, async () => {
    const dawn = await loadDawn();
    return {
      async requestAdapter() {
        const adapter = await dawn.requestAdapter();
        const info = posesAsHardware ? { description: 'Test card', isFallbackAdapter: false } : adapter.info;
        const requestDevice = async (wanted) => watched(await adapter.requestDevice(wanted));
        return { info, limits: adapter.limits, requestDevice };
      },
    };
  });
  return watch;
}
