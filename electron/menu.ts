import { Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { MenuCommand } from '../core/protocol/desktop.ts';
import type { RecentFile } from './recent-files.ts';

export interface MenuActions {
  command(command: MenuCommand): void;
  openRecent(file: RecentFile): void;
  openLink(): void;
  clearRecent(): void;
}

export function installMenu(recent: readonly RecentFile[], actions: MenuActions): void {
  const isMac = process.platform === 'darwin';
  const item = (label: string, command: MenuCommand, accelerator?: string): Item => ({
    label,
    accelerator,
    click: () => actions.command(command),
  });
  const separator: Item = { type: 'separator' };
  const recentItems = recent.map((file): Item => ({
    label: file.path.replaceAll('&', '&&'),
    click: () => actions.openRecent(file),
  }));
  const file: Item[] = [
    item('New Grammar', 'new-textbook', 'CmdOrCtrl+N'),
    item('New Plain Grammar', 'new-plain'),
    item('New Native Grammar', 'new-native', 'CmdOrCtrl+Shift+N'),
    separator,
    item('Open Grammar…', 'open-grammar', 'CmdOrCtrl+O'),
    item('Open Snippet…', 'open-snippet', 'CmdOrCtrl+Shift+O'),
    {
      label: 'Open Recent',
      enabled: recent.length > 0,
      submenu: [...recentItems, separator, { label: 'Clear', click: () => actions.clearRecent() }],
    },
    { label: 'Open Link from Clipboard', click: () => actions.openLink() },
    separator,
    item('Save', 'save', 'CmdOrCtrl+S'),
    item('Save As…', 'save-as', 'CmdOrCtrl+Shift+S'),
    item('Copy Link', 'copy-link'),
    separator,
    item('Close Grammar', 'close'),
    { role: isMac ? 'close' : 'quit' },
  ];
  // The roles `undo` and `redo` would use the page's own history, which knows nothing of repairs and replacements.
  const edit: Item[] = [
    item('Undo', 'undo', 'CmdOrCtrl+Z'),
    item('Redo', 'redo', 'CmdOrCtrl+Shift+Z'),
    separator,
    { role: 'cut' },
    { role: 'copy' },
    { role: 'paste' },
    { role: 'selectAll' },
  ];
  const view: Item[] = [
    { role: 'resetZoom' },
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    separator,
    { role: 'togglefullscreen' },
    { role: 'toggleDevTools' },
  ];
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(isMac ? [{ role: 'appMenu' } as const] : []),
      { label: '&File', submenu: file },
      { label: '&Edit', submenu: edit },
      { label: '&Repair', submenu: [item('Apply Selected Repair', 'apply', 'CmdOrCtrl+Enter')] },
      { label: '&View', submenu: view },
      { role: 'windowMenu' },
    ]),
  );
}
