import { LINE_BREAK } from '../../core/base/text.ts';
import type { FileIdentity, TextFile } from '../../core/service/desktop.ts';

const BYTE_ORDER_MARK = '\uFEFF';

/** The text in one editor. It has plain line feeds, and gets its file's own line ends back when it is saved. */
export class TextDocument {
  text = $state('');
  name = $state('');
  handle: string | undefined;
  /** Whether it has been opened or saved, and is not just an example. */
  isFile = $state(false);
  savedText = $state('');
  private readonly lineEnd: string;
  private readonly mark: string;

  constructor({ name, text, handle }: TextFile, isFile: boolean) {
    this.mark = text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : '';
    this.lineEnd = LINE_BREAK.exec(text)?.[0] ?? '\n';
    this.text = this.savedText = text.slice(this.mark.length).split(LINE_BREAK).join('\n');
    this.name = name;
    this.handle = handle;
    this.isFile = isFile;
  }

  get isModified(): boolean {
    return this.text !== this.savedText;
  }

  isSameFile({ handle, name, text }: TextDocument): boolean {
    return this.isFile && this.handle === handle && this.name === name && this.text === text;
  }

  async save(write: (file: TextFile) => Promise<FileIdentity | null>): Promise<void> {
    const { text, name, handle } = this;
    const saved = await write({ name, handle, text: this.mark + text.replaceAll('\n', this.lineEnd) });
    if (!saved) return;
    this.name = saved.name;
    this.handle = saved.handle;
    this.savedText = text;
    this.isFile = true;
  }
}
