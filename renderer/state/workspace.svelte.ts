import {
  fileNameFor,
  type Includes,
  type Notation,
  type OwnNotation,
  type Settings,
} from '../../core/grammar/syntax.ts';
import type { Builtin, GrammarReport, GrammarSource } from '../../core/service/protocol.ts';
import { TextDocument } from './document.svelte.ts';
import type { LessonProgress } from './lesson.svelte.ts';
import type { StoredWorkspace } from './stored.ts';

const SCRATCH_NAME = 'snippet.txt';

const TEMPLATES: Record<OwnNotation, string> = {
  plain: `One rule a line. A line with no arrow is a comment.

START -> [ Items ] | [ ]
Items -> Item | Items , Item
Item -> x | START

---
[ x , [ x x ] ]
`,
  native: `# Rules are EBNF, and tokens are /patterns/.

list = "[" (item ("," item)*)? "]"
item = NUMBER | list

NUMBER = /\\d+/

@repair "[1, [2 3]]" -> "[1, [2, 3]]"
`,
};

/** A grammar and its snippet. Each keeps its text and its history while another is shown. */
export class Workspace {
  grammar: TextDocument;
  snippet = $state.raw(new TextDocument({ name: SCRATCH_NAME, text: '' }, false));
  /** The rule to start from, if the user chose one. */
  start = $state<string>();
  /** The values that the user chose for the grammar's settings. */
  settings = $state.raw<Settings>();
  /** Automatic, if absent. */
  radius = $state<number>();
  /** The content of its model file, if it has learned from a folder. */
  model = $state<string>();
  lesson = $state.raw<LessonProgress>();
  isModelUnsaved = $state(false);
  /** The other grammars that it needs, by their file names. */
  includes = $state.raw<Includes>();
  /** The file that the user chose to compare it with. */
  rival = $state.raw<GrammarSource & { name: string }>();
  /** Until it is first checked. It then takes the grammar's first example as its snippet. */
  private isNew = true;

  constructor(
    grammar: TextDocument,
    readonly notation: Notation,
    readonly builtin?: Builtin,
  ) {
    this.grammar = $state.raw(grammar);
  }

  static ofBuiltin(builtin: Builtin): Workspace {
    const { name, notation, source } = builtin;
    return new Workspace(
      new TextDocument({ name: fileNameFor(name, notation), text: source }, false),
      notation,
      builtin,
    );
  }

  static untitled(name: string, notation: OwnNotation, text = TEMPLATES[notation]): Workspace {
    return new Workspace(new TextDocument({ name: fileNameFor(name, notation), text }, false), notation);
  }

  /** `original` is the built-in language that it was made from, if this release has that. */
  static restored(stored: StoredWorkspace, original: Builtin | undefined, isBuiltin: boolean): Workspace {
    const { notation, grammar, snippet, start, settings, radius, model, isModelUnsaved = false, includes } = stored;
    const untouched = original ? Workspace.ofBuiltin(original) : Workspace.untitled('untitled', 'plain');
    const workspace = new Workspace(
      grammar ? TextDocument.restored(grammar) : untouched.grammar,
      grammar ? notation : untouched.notation,
      isBuiltin ? original : undefined,
    );
    if (snippet) [workspace.snippet, workspace.isNew] = [TextDocument.restored(snippet), false];
    return Object.assign(workspace, { start, settings, radius, model, isModelUnsaved, includes });
  }

  get stored(): StoredWorkspace {
    const { builtin, notation, grammar, snippet, start, settings, radius, model, isModelUnsaved, includes } = this;
    const ifOwn = (document: TextDocument) => (document.isFile || document.isModified ? document.stored : undefined);
    return {
      ...{ builtin: builtin?.name, notation, start, settings, radius, model, isModelUnsaved, includes },
      grammar: builtin ? ifOwn(grammar) : grammar.stored,
      snippet: builtin || snippet.text === '' ? ifOwn(snippet) : snippet.stored,
    };
  }

  /** Whether the user has put anything of their own in it. */
  get isTouched(): boolean {
    const { grammar, snippet, model } = this;
    return [grammar, snippet].some(({ isFile, isModified }) => isFile || isModified) || model !== undefined;
  }

  get source(): GrammarSource {
    const { grammar, notation, start, includes, settings } = this;
    return { source: grammar.text, notation, start, includes, settings };
  }

  /** What its sentences are compared with: the rival, or else its own saved text if it has changed. */
  get baseline(): GrammarSource | undefined {
    const { rival, grammar } = this;
    return rival ?? (grammar.isModified ? { ...this.source, source: grammar.savedText } : undefined);
  }

  get title(): string {
    return this.builtin && !this.grammar.isFile ? this.builtin.title : this.grammar.name;
  }

  takeReport({ examples, lacksStart }: GrammarReport): void {
    const isBlank = !this.snippet.isFile && this.snippet.text === '';
    if (this.isNew && isBlank && examples.length > 0) this.showExample(examples[0]);
    if (lacksStart) this.start = undefined;
    this.isNew = false;
  }

  showExample(text: string): void {
    const { snippet } = this;
    if (snippet.text === text || (snippet.isFile && !this.mayDiscardSnippet())) return;
    this.snippet = new TextDocument({ name: SCRATCH_NAME, text }, false);
  }

  openSnippet(opened: TextDocument): void {
    if (this.mayDiscardSnippet()) this.snippet = opened;
  }

  private mayDiscardSnippet(): boolean {
    const { isModified, isFile, name, text } = this.snippet;
    return !isModified || text === '' || confirm(`Discard the changes to ${isFile ? name : 'the snippet'}?`);
  }

  /** A snippet that was never a file is scratch text, and nobody wants to be asked about it. */
  get hasUnsavedWork(): boolean {
    return this.grammar.isModified || this.isModelUnsaved || (this.snippet.isFile && this.snippet.isModified);
  }
}
