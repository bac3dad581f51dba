import {
  fileNameFor,
  type AutomatonSource,
  type Builtin,
  type DocumentRole,
  type GrammarReport,
  type GrammarSource,
  type Includes,
  type Notation,
  type OwnNotation,
  type Settings,
  type TextFile,
} from '../../core/protocol/index.ts';
import { INPUTS, TextDocument, type Input } from './document.svelte.ts';
import type { LessonProgress } from './lesson.svelte.ts';
import type { Shared } from './link.ts';
import type { Work } from './safeguard.ts';
import type { StoredWorkspace } from './stored.ts';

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

export class LearnedModel implements Work {
  /** Whether a file has it too. */
  isKept: boolean;

  /** `text` is the content of its file. */
  constructor(
    readonly text: string,
    isKept: boolean,
  ) {
    this.isKept = $state(isKept);
  }

  get unsaved(): string[] {
    return this.isKept ? [] : ['the learned model'];
  }
}

/**
 * A grammar and its snippet. Each keeps its text and its history while another is shown. The fields that hold a person's
 * work are read-only, so that only the `Safeguard` replaces them.
 */
export class Workspace implements Work {
  readonly grammar: TextDocument;
  readonly snippet = $state.raw(TextDocument.scratch('snippet', ''));
  /** What the grammar is intersected with. */
  input = $state<Input>('snippet');
  readonly regex = $state.raw(TextDocument.scratch('regex', '.*'));
  readonly automaton = $state.raw(TextDocument.scratch('automaton', 'start q0\n'));
  /** The rule to start from, if the user chose one. */
  start = $state<string>();
  /** The values that the user chose for the grammar's settings. */
  settings = $state.raw<Settings>();
  /** The names that the user says exist, one a line. */
  names = $state<string>();
  /** Automatic, if absent. */
  radius = $state<number>();
  readonly model = $state.raw<LearnedModel>();
  lesson = $state.raw<LessonProgress>();
  /** The other files that the grammar needs. */
  readonly parts = $state.raw<readonly TextDocument[]>([]);
  /** The name of the one that the editor shows in the grammar's place. */
  shownPart = $state<string>();
  readonly includes: Includes = $derived(Object.fromEntries(this.parts.map(({ name, text }) => [name, text])));
  /** The file that the user chose to compare it with. */
  rival = $state.raw<GrammarSource & { name: string }>();
  /** Until it is first checked. It then takes the grammar's first example as its snippet. */
  private isNew = true;
  private firstExample = '';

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

  static ofFile(file: TextFile, notation: Notation): Workspace {
    const workspace = new Workspace(new TextDocument(file, true), notation);
    return Object.assign(workspace, workspace.withModel(file.model), workspace.withParts(file.parts));
  }

  static untitled(name: string, notation: OwnNotation, text = TEMPLATES[notation]): Workspace {
    return new Workspace(new TextDocument({ name: fileNameFor(name, notation), text }, false), notation);
  }

  /** `text` is that of its grammar. */
  static ofLink(shared: Shared, text: string): Workspace {
    const { name, notation, parts, start, settings, names, radius, input } = shared;
    const workspace = new Workspace(new TextDocument({ name, text }, false), notation);
    workspace.isNew = false;
    return Object.assign(workspace, {
      ...{ start, settings, names, radius, input },
      parts: Object.entries(parts).map(([name, text]) => new TextDocument({ name, text }, false)),
      [input]: TextDocument.scratch(input, input === 'snippet' ? shared.text : '', shared.text),
    });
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
    workspace.isNew = !snippet;
    for (const input of INPUTS)
      if (stored[input]) Object.assign(workspace, { [input]: TextDocument.restored(stored[input]) });
    return Object.assign(workspace, {
      input: stored.input ?? 'snippet',
      start,
      settings,
      names: stored.names,
      radius,
      model: model === undefined ? undefined : new LearnedModel(model, !isModelUnsaved),
      parts:
        stored.parts?.map((part) => TextDocument.restored(part)) ??
        Object.entries(stored.includes ?? {}).map(([name, text]) => new TextDocument({ name, text }, true)),
    });
  }

  get stored(): StoredWorkspace {
    const { builtin, notation, grammar, snippet, start, settings, radius, model, parts } = this;
    const ifOwn = (document: TextDocument) => (document.isFile || document.isModified ? document.stored : undefined);
    return {
      ...{ builtin: builtin?.name, notation, start, settings, radius, model: model?.text },
      isModelUnsaved: model?.isKept === false,
      parts: parts.length > 0 ? parts.map((part) => part.stored) : undefined,
      names: this.names || undefined,
      input: this.input === 'snippet' ? undefined : this.input,
      regex: ifOwn(this.regex),
      automaton: ifOwn(this.automaton),
      grammar: builtin ? ifOwn(grammar) : grammar.stored,
      snippet: snippet.text === (builtin ? this.firstExample : '') ? ifOwn(snippet) : snippet.stored,
    };
  }

  get shared(): Omit<Shared, 'scene'> {
    const { builtin, grammar, notation, includes, start, settings, names, radius, input } = this;
    const isAsItCame = builtin?.source === grammar.text;
    return {
      ...{ name: grammar.name, notation, parts: includes, start, settings, names, radius, input },
      grammar: isAsItCame ? { builtin: builtin.name } : { text: grammar.text },
      text: this[input].text,
    };
  }

  /** Whether the user has put anything of their own in it. */
  get isTouched(): boolean {
    return (
      this.documents.some(({ isFile, isModified }) => isFile || isModified) ||
      this.model !== undefined ||
      Boolean(this.names)
    );
  }

  get unsaved(): string[] {
    const held = [...this.documents, this.model].flatMap((work) => work?.unsaved ?? []);
    return this.names?.trim() ? [...held, 'the list of names'] : held;
  }

  get documents(): TextDocument[] {
    return [...this.files, ...INPUTS.map((input) => this[input])];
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

  shownAs(role: DocumentRole): TextDocument {
    return role === 'grammar' ? this.shown : this[this.input];
  }

  /** Brings one of its documents into its pane, and gives that pane's role. */
  reveal(document: TextDocument): DocumentRole {
    const input = INPUTS.find((each) => this[each] === document);
    if (input) this.input = input;
    else this.shownPart = document.name;
    return input ? 'snippet' : 'grammar';
  }

  /** Whether an answer about a grammar is about the files as they are now. */
  is({ source, notation, includes = {} }: GrammarSource): boolean {
    const hasSameParts =
      Object.keys(includes).length === this.parts.length &&
      this.parts.every(({ name, text }) => includes[name] === text);
    return source === this.grammar.text && notation === this.notation && hasSameParts;
  }

  /** The fields that put `fresh` in the place of one of its documents. */
  withDocument(old: TextDocument, fresh: TextDocument): Partial<Workspace> {
    const field = (['grammar', ...INPUTS] as const).find((each) => this[each] === old);
    return field ? { [field]: fresh } : { parts: this.parts.map((part) => (part === old ? fresh : part)) };
  }

  /** Each file takes the place of the part of its name, unless that has the same text. */
  withParts(files: readonly TextFile[] = []): Partial<Workspace> {
    const parts = [...this.parts];
    for (const file of files) {
      const opened = new TextDocument(file, true);
      const place = parts.findIndex(({ name }) => name === file.name);
      if (place < 0) parts.push(opened);
      else if (parts[place].text !== opened.text) parts[place] = opened;
    }
    return parts.every((part, place) => part === this.parts[place]) ? {} : { parts };
  }

  /** `text` is the content of a model's file. */
  withModel(text: string | undefined): Partial<Workspace> {
    return text === undefined || text === this.model?.text ? {} : { model: new LearnedModel(text, true) };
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

  /** Gives a workspace that is not yet on show the text that it opens with. */
  startingWith(text: string): this {
    return Object.assign(this, { snippet: TextDocument.scratch('snippet', text) });
  }

  takeReport({ examples, lacksStart }: GrammarReport): void {
    const isBlank = !this.snippet.isFile && this.snippet.text === '';
    this.firstExample = examples.at(0) ?? '';
    if (this.isNew && isBlank && this.firstExample !== '') this.startingWith(this.firstExample);
    if (lacksStart) this.start = undefined;
    this.isNew = false;
  }
}
