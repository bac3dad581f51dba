import { history, redo, undo } from '@codemirror/commands';
import { EditorState, type Transaction } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import {
  asEdited,
  asSaved,
  isEncodingGuessed,
  isUnicode,
  misfitOf,
  NearmissError,
  type Encoding,
  type FileIdentity,
  type TextFile,
} from '../../core/protocol/index.ts';
import type { Place, StoredDocument } from './stored.ts';
import { agrees } from './asking.ts';

/** What the grammar can be intersected with. */
export const INPUTS = ['snippet', 'regex', 'automaton'] as const;
export type Input = (typeof INPUTS)[number];

const scratchName = (input: Input) => `${input}.txt`;

/**
 * A text with its history, whether or not an editor shows it. It has plain line feeds, and gets its file's line ends and
 * encoding back when it is saved.
 */
export class TextDocument {
  /** Of all documents together. */
  static editCount = 0;
  private edited = $state('');
  /** The editor that shows it, if one does. */
  private view: EditorView | undefined;
  private latest: EditorState | undefined;
  /** The first line that was in sight, when no editor shows it. */
  private top = 0;
  /** As it was opened or last saved. */
  private file = $state.raw<TextFile>({ name: '', text: '' });
  readonly savedText = $derived(asEdited(this.file.text));
  /** Whether it has been opened or saved, and is not just an example. */
  isFile = $state(false);
  private saving: Promise<unknown> = Promise.resolve();

  constructor({ name, text, encoding, handle, digest }: TextFile, isFile: boolean, edited = text) {
    this.file = { name, text, encoding, handle, digest };
    this.edited = asEdited(edited);
    this.isFile = isFile;
  }

  static scratch(input: Input, example: string, edited = example): TextDocument {
    return new TextDocument({ name: scratchName(input), text: example }, false, edited);
  }

  static restored({ saved, edited, isFile, ...file }: StoredDocument): TextDocument {
    return new TextDocument({ ...file, text: saved }, isFile, edited);
  }

  get text(): string {
    return this.edited;
  }

  /** With its selection and its history. */
  get state(): EditorState {
    return (this.latest ??= EditorState.create({ doc: this.text, extensions: history() }));
  }

  get stored(): StoredDocument {
    const { text: saved, ...file } = this.file;
    return { ...file, saved, edited: this.isModified ? this.text : undefined, isFile: this.isFile };
  }

  get place(): Place {
    const { view, latest } = this;
    const top = view ? view.lineBlockAtHeight(view.scrollDOM.scrollTop + 4).from : this.top;
    return { caret: latest?.selection.main.head ?? 0, top };
  }

  set place({ caret, top }: Place) {
    const within = (offset: number) => Math.max(Math.min(Math.trunc(offset), this.text.length), 0);
    this.top = within(top);
    this.dispatch(this.state.update({ selection: { anchor: within(caret) } }));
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

  get isEncodingGuessed(): boolean {
    const { text, encoding } = this.file;
    return encoding !== undefined && isEncodingGuessed({ text, encoding });
  }

  get unsaved(): string[] {
    if (!this.isModified || this.text === '') return [];
    const input = this.isFile ? undefined : INPUTS.find((each) => scratchName(each) === this.name);
    return [input ? `the ${input}` : this.name];
  }

  /** Takes scratch text, as it now is, for an example that nobody would miss. */
  markAsExample(): void {
    this.file = { ...this.file, text: this.text };
  }

  /** Every change passes through here, an editor's too. */
  dispatch(...transactions: readonly Transaction[]): void {
    for (const { state, docChanged } of transactions) {
      this.latest = state;
      if (!docChanged) continue;
      this.edited = state.doc.toString();
      TextDocument.editCount++;
    }
    this.view?.update(transactions);
  }

  showIn(view: EditorView | undefined): void {
    this.view = view;
  }

  focus(): void {
    this.view?.focus();
  }

  undo(): void {
    undo({ state: this.state, dispatch: (transaction) => this.dispatch(transaction) });
  }

  redo(): void {
    redo({ state: this.state, dispatch: (transaction) => this.dispatch(transaction) });
  }

  /** A browser does not tell where a file is, so there the name and the text must do. */
  isSameFile({ handle, name, text }: TextDocument): boolean {
    return (
      this.isFile && this.handle === handle && (handle !== undefined || (this.name === name && this.text === text))
    );
  }

  wasReadFrom({ name, text }: TextFile): boolean {
    return this.name === name && this.file.text === text;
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
    const misfit = encoding !== undefined && !isUnicode(encoding) && misfitOf({ text, encoding }, name);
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
