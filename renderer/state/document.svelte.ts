import { misfitOf, type Encoding } from '../../core/base/encoding.ts';
import { NearmissError } from '../../core/base/errors.ts';
import { asEdited, asSaved } from '../../core/base/line-ends.ts';
import type { FileIdentity, TextFile } from '../../core/protocol/desktop.ts';
import type { StoredDocument } from './stored.ts';
import { agrees } from './asking.ts';

/** The text in one editor. It has plain line feeds, and gets its file's line ends and encoding back when it is saved. */
export class TextDocument {
  text = $state('');
  /** As it was opened or last saved. */
  private file = $state.raw<TextFile>({ name: '', text: '' });
  readonly savedText = $derived(asEdited(this.file.text));
  /** Whether it has been opened or saved, and is not just an example. */
  isFile = $state(false);
  private saving: Promise<unknown> = Promise.resolve();

  constructor({ name, text, encoding, handle, digest }: TextFile, isFile: boolean) {
    this.file = { name, text, encoding, handle, digest };
    this.text = this.savedText;
    this.isFile = isFile;
  }

  static restored({ saved, edited, isFile, ...file }: StoredDocument): TextDocument {
    const document = new TextDocument({ ...file, text: saved }, isFile);
    if (edited !== undefined) document.text = asEdited(edited);
    return document;
  }

  get stored(): StoredDocument {
    const { text: saved, ...file } = this.file;
    return { ...file, saved, edited: this.isModified ? this.text : undefined, isFile: this.isFile };
  }

  get name(): string {
    return this.file.name;
  }

  get handle(): string | undefined {
    return this.file.handle;
  }

  get isModified(): boolean {
    return this.text !== this.savedText;
  }

  /** A browser does not tell where a file is, so there the name and the text must do. */
  isSameFile({ handle, name, text }: TextDocument): boolean {
    return (
      this.isFile && this.handle === handle && (handle !== undefined || (this.name === name && this.text === text))
    );
  }

  /** Gives its file, if that is no longer what was opened or saved. */
  changedFile(read: (handle: string) => Promise<TextFile | undefined>): Promise<TextFile | undefined> {
    return this.inTurn(async () => {
      const found = this.handle === undefined ? undefined : await read(this.handle);
      return found?.digest === this.file.digest ? undefined : found;
    });
  }

  save(write: (file: TextFile) => Promise<FileIdentity | null>): Promise<void> {
    return this.inTurn(async () => {
      const text = asSaved(this.text, this.file.text);
      const file = { ...this.file, text, encoding: await this.encodingFor(text) };
      const saved = await write(file);
      if (!saved) return;
      this.file = { ...file, handle: undefined, digest: undefined, ...saved };
      this.isFile = true;
    });
  }

  private async encodingFor(text: string): Promise<Encoding | undefined> {
    const { encoding, name } = this.file;
    const misfit = encoding === 'Windows-1252' && misfitOf({ text, encoding }, name);
    if (!misfit) return encoding;
    if (await agrees(`${misfit}. Save the file as UTF-8?`, 'Save as UTF-8')) return 'UTF-8';
    throw new NearmissError(`${misfit}. It was not saved.`);
  }

  /** Otherwise its own save, still under way, would be taken for someone else's change. */
  private inTurn<Result>(step: () => Promise<Result>): Promise<Result> {
    const result = this.saving.then(step);
    this.saving = result.catch(() => undefined);
    return result;
  }
}
