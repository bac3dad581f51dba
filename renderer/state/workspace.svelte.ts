import type { AutomatonSource } from '../../core/engine/automaton-source.ts';
import { dialectOf } from '../../core/notations/includes.ts';
import {
  fileNameFor,
  type Dialect,
  type Includes,
  type Notation,
  type OwnNotation,
  type Settings,
} from '../../core/grammar/syntax.ts';
import type { TextFile } from '../../core/protocol/desktop.ts';
import type { Builtin, GrammarReport, GrammarSource } from '../../core/protocol/protocol.ts';
import { TextDocument } from './document.svelte.ts';
import type { LessonProgress } from './lesson.svelte.ts';
import type { StoredWorkspace } from './stored.ts';
import { agrees } from './asking.ts';

const SCRATCH_NAME = 'snippet.txt';

const AUTOMATON_NAME = 'automaton.txt';

const TEMPLATES: Record<OwnNotation, string> = {
  textbook: `# Write rules as your book prints them. The first is the start.
S → aSb | ε

---
aabb
`,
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
  /** What the grammar is intersected with. */
  input = $state<'snippet' | 'regex' | 'automaton'>('snippet');
  regex = $state.raw(new TextDocument({ name: 'regex.txt', text: '.*' }, false));
  automaton = $state.raw(new TextDocument({ name: AUTOMATON_NAME, text: 'start q0\n' }, false));
  /** The rule to start from, if the user chose one. */
  start = $state<string>();
  /** The values that the user chose for the grammar's settings. */
  settings = $state.raw<Settings>();
  /** The names that the user says exist, one a line. */
  names = $state<string>();
  /** Automatic, if absent. */
  radius = $state<number>();
  /** The content of its model file, if it has learned from a folder. */
  model = $state<string>();
  lesson = $state.raw<LessonProgress>();
  isModelUnsaved = $state(false);
  /** The other files that the grammar needs. */
  parts = $state.raw<readonly TextDocument[]>([]);
  /** The name of the one that the editor shows in the grammar's place. */
  shownPart = $state<string>();
  readonly includes: Includes = $derived(Object.fromEntries(this.parts.map(({ name, text }) => [name, text])));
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
    const { notation, grammar, snippet, start, settings, radius, model, isModelUnsaved = false } = stored;
    const untouched = original ? Workspace.ofBuiltin(original) : Workspace.untitled('untitled', 'plain');
    const workspace = new Workspace(
      grammar ? TextDocument.restored(grammar) : untouched.grammar,
      grammar ? notation : untouched.notation,
      isBuiltin ? original : undefined,
    );
    if (snippet) [workspace.snippet, workspace.isNew] = [TextDocument.restored(snippet), false];
    for (const kind of ['regex', 'automaton'] as const)
      if (stored[kind]) workspace[kind] = TextDocument.restored(stored[kind]);
    return Object.assign(workspace, {
      input: stored.input ?? 'snippet',
      start,
      settings,
      names: stored.names,
      radius,
      model,
      isModelUnsaved,
      parts:
        stored.parts?.map((part) => TextDocument.restored(part)) ??
        Object.entries(stored.includes ?? {}).map(([name, text]) => new TextDocument({ name, text }, true)),
    });
  }

  get stored(): StoredWorkspace {
    const { builtin, notation, grammar, snippet, start, settings, radius, model, isModelUnsaved, parts } = this;
    const ifOwn = (document: TextDocument) => (document.isFile || document.isModified ? document.stored : undefined);
    return {
      ...{ builtin: builtin?.name, notation, start, settings, radius, model, isModelUnsaved },
      parts: parts.length > 0 ? parts.map((part) => part.stored) : undefined,
      names: this.names || undefined,
      input: this.input === 'snippet' ? undefined : this.input,
      regex: ifOwn(this.regex),
      automaton: ifOwn(this.automaton),
      grammar: builtin ? ifOwn(grammar) : grammar.stored,
      snippet: builtin || snippet.text === '' ? ifOwn(snippet) : snippet.stored,
    };
  }

  /** Whether the user has put anything of their own in it. */
  get isTouched(): boolean {
    const { grammar, snippet, regex, automaton, model } = this;
    return (
      [grammar, snippet, regex, automaton].some(({ isFile, isModified }) => isFile || isModified) ||
      model !== undefined ||
      Boolean(this.names)
    );
  }

  get source(): GrammarSource {
    const { grammar, notation, start, includes, settings } = this;
    return { source: grammar.text, notation, start, includes, settings, names: this.names?.split('\n') };
  }

  get files(): TextDocument[] {
    return [this.grammar, ...this.parts];
  }

  get shown(): TextDocument {
    return this.parts.find(({ name }) => name === this.shownPart) ?? this.grammar;
  }

  dialectOf(file: TextDocument): Dialect {
    return file === this.grammar ? this.notation : dialectOf(file.name, this.notation);
  }

  /** Whether an answer about a grammar is about the files as they are now. */
  is({ source, includes }: GrammarSource): boolean {
    return source === this.grammar.text && includes === this.includes;
  }

  /** Each takes the place of one of its name, unless that would undo an edit. */
  takeParts(files: readonly TextFile[] = []): void {
    for (const file of files) {
      const [known, opened] = [this.parts.find(({ name }) => name === file.name), new TextDocument(file, true)];
      if (!known) this.parts = [...this.parts, opened];
      else if (!known.isModified && known.text !== opened.text) this.replace(known, opened);
    }
  }

  replace(old: TextDocument, fresh: TextDocument): void {
    if (old === this.grammar) this.grammar = fresh;
    if (old === this.snippet) this.snippet = fresh;
    if (this.parts.includes(old)) this.parts = this.parts.map((part) => (part === old ? fresh : part));
  }

  get against(): AutomatonSource | undefined {
    if (this.input === 'snippet') return undefined;
    return this.input === 'regex' ? { regex: this.regex.text } : { automaton: this.automaton.text };
  }

  /** What its sentences are compared with: the rival, or else its own saved text if it has changed. A new grammar has none. */
  get baseline(): GrammarSource | undefined {
    const { rival, grammar, files, parts } = this;
    if (rival || !files.some(({ isModified }) => isModified) || !(grammar.isFile || this.builtin)) return rival;
    const includes = Object.fromEntries(parts.map(({ name, savedText }) => [name, savedText]));
    return { ...this.source, source: grammar.savedText, includes };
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
    if (!this.isNew) this.input = 'snippet';
    if (snippet.text === text) return;
    const show = () => (this.snippet = new TextDocument({ name: SCRATCH_NAME, text }, false));
    if (snippet.isFile) this.discarding('snippet', show);
    else show();
  }

  open(opened: TextDocument, input = this.input): void {
    this.discarding(input, () => ([this[input], this.input] = [opened, input]));
  }

  /** For an automaton that was made from something else, and has no file yet. */
  adoptAutomaton(text: string): void {
    this.open(Object.assign(new TextDocument({ name: AUTOMATON_NAME, text: '' }, false), { text }), 'automaton');
  }

  private discarding(input: Workspace['input'], replace: () => void): void {
    const { isModified, isFile, name, text } = this[input];
    if (!isModified || text === '') return replace();
    void agrees(`Discard the changes to ${isFile ? name : `the ${input}`}?`, 'Discard').then((yes) => yes && replace());
  }

  /** A snippet that was never a file is scratch text, and nobody wants to be asked about it. */
  get hasUnsavedWork(): boolean {
    return (
      this.files.some(({ isModified }) => isModified) ||
      this.isModelUnsaved ||
      [this.snippet, this.regex, this.automaton].some(({ isFile, isModified }) => isFile && isModified)
    );
  }
}
