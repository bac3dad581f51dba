import { app, clipboard, ipcMain, type BrowserWindow, type IpcMainEvent, type IpcMainInvokeEvent } from 'electron';
import { messageOf } from '../core/base/errors.ts';
import { isLink, type DocumentRole, type Outcome, type ShellEvent, type TextFile } from '../core/protocol/desktop.ts';
import { CHANNEL } from './channels.ts';
import { ChosenFiles } from './chosen-files.ts';
import { DataFile } from './data-file.ts';
import { Documents } from './documents.ts';
import { EngineProcess } from './engine-process.ts';
import { GpuWindow } from './gpu-window.ts';
import { installMenu } from './menu.ts';
import { servePage } from './page-protocol.ts';
import { RecentFiles } from './recent-files.ts';
import { agrees, createWindow } from './window.ts';

/** Wires the window to the menus, the files and the engine. */
export class Shell {
  private readonly engine = new EngineProcess();
  private readonly recent = new RecentFiles(() => this.updateMenu());
  private readonly chosen = new ChosenFiles();
  private readonly documents = new Documents(this.chosen, this.recent);
  private readonly work = new DataFile('workspace.json');
  private onListening: (window: BrowserWindow) => void = () => undefined;
  /** The window, once its page listens. The system may hand over files before that. */
  private readonly listening = new Promise<BrowserWindow>((resolve) => (this.onListening = resolve));

  async start(files: readonly string[]): Promise<void> {
    const pageUrl = await servePage();
    this.engine.start(new GpuWindow(pageUrl));
    app.once('will-quit', (event) => {
      // The page's last write may still be under way.
      event.preventDefault();
      this.engine.stop();
      void this.work.settled().then(() => app.exit(0));
    });
    await Promise.all([this.recent.load(), this.chosen.load()]);
    const window = createWindow(pageUrl);
    // The GPU's hidden window would keep `window-all-closed` from firing.
    window.on('closed', () => app.quit());
    this.answer(window, pageUrl);
    await window.loadURL(pageUrl).catch((error: NodeJS.ErrnoException) => {
      // A reload has taken the first load's place.
      if (error.code !== 'ERR_ABORTED') throw error;
    });
    await this.openAll(files);
  }

  /** For when the app is started again while it runs. */
  async bringForward(files: readonly string[]): Promise<void> {
    const window = await this.listening;
    if (window.isMinimized()) window.restore();
    window.focus();
    await this.openAll(files);
  }

  private async openAll(pathsAndLinks: readonly string[]): Promise<void> {
    for (const each of pathsAndLinks) await (isLink(each) ? this.tell({ link: each }) : this.openPath(each));
  }

  async openPath(path: string, role?: DocumentRole): Promise<void> {
    await this.listening;
    const outcome = await outcomeOf(() => this.documents.read(path, role));
    await this.tell('error' in outcome ? outcome : { file: outcome.value, role });
  }

  private answer(window: BrowserWindow, pageUrl: string): void {
    const { documents, work } = this;
    const isOurs = ({ senderFrame }: IpcMainEvent | IpcMainInvokeEvent) =>
      senderFrame?.url.startsWith(pageUrl) === true;
    const handle = <Args extends unknown[]>(channel: string, action: (...args: Args) => Promise<unknown>) =>
      ipcMain.handle(channel, (event, ...args) =>
        isOurs(event) ? outcomeOf(() => action(...(args as Args))) : { error: 'Refused' },
      );

    ipcMain.on(CHANNEL.ready, (event) => {
      if (!isOurs(event)) return;
      this.engine.connect(window.webContents);
      this.onListening(window);
    });
    handle(CHANNEL.ask, (message: string, action: string) => agrees(window, message, action));
    handle(CHANNEL.open, (role: DocumentRole) => documents.open(window, role));
    handle(CHANNEL.openDropped, (path: string) => documents.read(path));
    handle(CHANNEL.save, (role: DocumentRole, file: TextFile) => documents.save(window, role, file));
    handle(CHANNEL.saveModel, (grammar: string, model: string) => documents.saveModel(window, grammar, model));
    handle(CHANNEL.reread, (file: string) => documents.reread(file));
    handle(CHANNEL.loadWork, () => work.read());
    handle(CHANNEL.storeWork, (text: string) => work.write(text));
    handle(CHANNEL.setWorkAside, () => work.setAside());
  }

  private updateMenu(): void {
    installMenu(this.recent.files, {
      command: (command) => void this.tell({ command }),
      openRecent: ({ path, role }) => void this.openPath(path, role),
      openLink: async () => this.tell({ link: await clipboard.readText() }),
      clearRecent: () => this.recent.clear(),
    });
  }

  private async tell(event: ShellEvent): Promise<void> {
    (await this.listening).webContents.send(CHANNEL.event, event);
  }
}

/** An error that is thrown across IPC arrives wrapped in Electron's own words. */
async function outcomeOf<Value>(action: () => Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { value: await action() };
  } catch (error) {
    return { error: messageOf(error) };
  }
}
