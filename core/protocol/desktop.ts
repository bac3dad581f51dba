// What the window may ask of the desktop shell, besides the engine. The preload script provides it.

import type { Encoding } from '../base/encoding.ts';

export type DocumentRole = 'grammar' | 'snippet';

export interface FileIdentity {
  name: string;
  /** Lets the window save back to the file. Only the shell gives one out, for a file that the user chose. */
  handle?: string;
  /** Of the file as it was read or written. A save asks before it replaces anything else. */
  digest?: string;
}

export interface TextFile extends FileIdentity {
  text: string;
  /** UTF-8, if absent. */
  encoding?: Encoding;
  /** For a grammar that is opened, the content of the model file beside it. */
  model?: string;
  /** And the other files that it needs from there. */
  parts?: TextFile[];
}

/** The items of the native menus that the window carries out. */
export type MenuCommand =
  | 'new-textbook'
  | 'new-plain'
  | 'new-native'
  | 'open-grammar'
  | 'open-snippet'
  | 'save'
  | 'save-as'
  | 'close'
  | 'copy-link'
  | 'apply'
  | 'undo'
  | 'redo';

export type ShellEvent =
  { command: MenuCommand } | { file: TextFile; role?: DocumentRole } | { link: string } | { error: string };

/** What a shared link's fragment begins with. */
export const LINK_MARK = '#nearmiss=';

/** Whether a text is one link, with or without a page's address before its fragment. */
export function isLink(text: string): boolean {
  return new RegExp(`^\\s*(?:[a-z]+:[^\\s#]*)?${LINK_MARK}`).test(text);
}

export type Outcome<Value> = { value: Value } | { error: string };

export interface DesktopBridge<DroppedFile = unknown> {
  /** Call it once the page listens for `ENGINE_PORT` messages. Each brings a port to a new engine. */
  start(onEvent: (event: ShellEvent) => void): void;
  /** Each gives null if the user cancels. */
  open(role: DocumentRole): Promise<Outcome<TextFile | null>>;
  save(role: DocumentRole, file: TextFile): Promise<Outcome<FileIdentity | null>>;
  /** Gives whether the user chose the action, and not Cancel. */
  ask(question: string, action: string): Promise<Outcome<boolean>>;
  /** Writes a model beside the grammar that has this handle. Gives false if the user keeps another that is there. */
  saveModel(handle: string, model: string): Promise<Outcome<boolean>>;
  /** Gives null for something that is not a file on the disk. */
  openDropped(file: DroppedFile): Promise<Outcome<TextFile | null>>;
  /** The file that has this handle, as it is now. */
  reread(handle: string): Promise<Outcome<TextFile>>;
  /** The work that the window stored, or null if there is none. */
  loadWork(): Promise<Outcome<string | null>>;
  storeWork(text: string): Promise<Outcome<void>>;
  /** Gives where it was put. */
  setWorkAside(): Promise<Outcome<string>>;
}

export const ENGINE_PORT = 'nearmiss:engine-port';
/** The message that brings the hidden window its port to the engine. */
export const GPU_PORT = 'nearmiss:gpu-port';
