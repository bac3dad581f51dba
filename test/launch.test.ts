import path from 'node:path';
import { expect, test } from 'vitest';
import { thingsToOpen, webGpuSwitches } from '../electron/launch.ts';

test.each([
  [['electron', '--no-sandbox', '.', 'a.nmg'], false, [path.resolve('a.nmg')]],
  [['electron', '.', '--disable-gpu'], false, []],
  [
    ['nearmiss', 'file:///tmp/a%20b.nmg', 'nearmiss:#nearmiss=1.x.end'],
    true,
    ['/tmp/a b.nmg', 'nearmiss:#nearmiss=1.x.end'],
  ],
])('the app started as %j opens what was named', (argv, isPackaged, expected) => {
  expect(thingsToOpen(argv, isPackaged)).toEqual(expected);
});

test("Vulkan is asked for only under X11, and beside the user's own features", () => {
  const switchesFor = (given, env) =>
    webGpuSwitches({ hasSwitch: (name) => name in given, getSwitchValue: (name) => given[name] ?? '' }, env);
  const wayland = { WAYLAND_DISPLAY: 'wayland-0' };
  expect(switchesFor({ 'enable-features': 'Own' }, {})).toEqual({
    'enable-features': 'Own,Vulkan',
    'enable-unsafe-webgpu': '',
  });
  expect(switchesFor({ 'ozone-platform': 'x11' }, wayland)['enable-features']).toBe('Vulkan');
  expect([switchesFor({}, wayland), switchesFor({ 'disable-gpu': '' }, {})]).toEqual([{}, {}]);
});
