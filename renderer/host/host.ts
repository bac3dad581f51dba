import {
  decode,
  enforceLimit,
  type DocumentRole,
  type EngineClient,
  type FileIdentity,
  type ShellEvent,
  type TextFile,
} from '../../core/protocol/index.ts';

export interface StoredText {
  text: string;
  /** Moves the stored text to where it will not be overwritten, and gives a sentence that says where. */
  setAside(): Promise<string>;
}

/** Stores the window's work between runs. */
export interface WorkStore {
  /** What earlier windows left. The next write replaces all of it. */
  load(): Promise<StoredText[]>;
  write(text: string): Promise<void>;
}

/** What differs between the desktop app and a browser. If the user cancels, opening gives no file and saving null. */
export interface Host {
  /** Whether native menus own the keyboard shortcuts for files. */
  hasMenus: boolean;
  runsLanguageModels: boolean;
  /** Of the page that this is, if others can open it too. */
  pageAddress?: string;
  store: WorkStore;
  start(client: EngineClient, onEvent: (event: ShellEvent) => void, onConnection: (isUp: boolean) => void): void;
  open(role: DocumentRole): Promise<TextFile[]>;
  openDropped(file: File): Promise<TextFile>;
  /** Gives undefined if the file cannot be read now. */
  reread(handle: string): Promise<TextFile | undefined>;
  save(role: DocumentRole, file: TextFile): Promise<FileIdentity | null>;
  /** Stores a grammar's model if this host can, and gives a message for the user. */
  keepModel(grammar: FileIdentity, model: string): Promise<{ isKept: boolean; message: string }>;
}

/** Gives undefined if the user cancels. */
export async function pickFiles({ isFolder = false, multiple = false } = {}): Promise<File[] | undefined> {
  const input = Object.assign(document.createElement('input'), { type: 'file', webkitdirectory: isFolder, multiple });
  const { type } = await new Promise<Event>((done) => {
    input.onchange = input.oncancel = done;
    input.click();
  });
  return type === 'change' ? [...(input.files ?? [])] : undefined;
}

export async function readFile(file: File): Promise<TextFile> {
  enforceLimit('fileBytes', file.size);
  return { name: file.name, ...decode(new Uint8Array(await file.arrayBuffer()), file.name) };
}

/** Saves content as a download. The desktop app asks where to put it. */
export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

/** The desktop app grants the page no permission, so there it goes by a copy event. */
export async function copyText(text: string): Promise<void> {
  const oncopy = (event: ClipboardEvent) => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
    event.stopPropagation();
  };
  document.addEventListener('copy', oncopy, true);
  const isCopied = document.execCommand('copy');
  document.removeEventListener('copy', oncopy, true);
  if (!isCopied) await navigator.clipboard.writeText(text);
}
