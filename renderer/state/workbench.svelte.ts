import { writeTyped } from '../../core/regular/typed.ts';
import { messageOf, NearmissError } from '../../core/base/errors.ts';
import { isModelFile } from '../../core/base/model-files.ts';
import type { Target } from '../../core/tools/writing.ts';
import type { TextEdit } from '../../core/base/text.ts';
import { appendixOf, exampleLine } from '../../core/notations/example-lines.ts';
import { notationFor } from '../../core/notations/guess.ts';
import { isOwn, notationOf, type OwnNotation } from '../../core/grammar/syntax.ts';
import type { RepairOptions } from '../../core/repair/options.ts';
import type { EngineClient } from '../../core/protocol/client.ts';
import type { DocumentRole, MenuCommand, ShellEvent, TextFile } from '../../core/protocol/desktop.ts';
import type { Builtin, GrammarSource } from '../../core/protocol/protocol.ts';
import type { TransformName } from '../../core/tools/transforms/transforms.ts';
import { exported, type ExportOptions } from '../drawing/export.ts';
import { copyText, download, pickFiles, type Host } from '../host/host.ts';
import { TextDocument } from './document.svelte.ts';
import { Keeper } from './keeper.svelte.ts';
import { Learning } from './learning.svelte.ts';
import { LessonProgress, type Lesson } from './lesson.svelte.ts';
import { partsOf, wholesAmong } from './opening.ts';
import { LanguageModel } from './language-model.svelte.ts';
import { Patching } from './patching.svelte.ts';
import { Results } from './results.svelte.ts';
import { Reviewer } from './review.svelte.ts';
import { Stage, USUAL_SWITCHES } from './stage.svelte.ts';
import { FORMAT, type StoredWork } from './stored.ts';
import { theme } from './theme.svelte.ts';
import { Workspace } from './workspace.svelte.ts';
import { agrees } from './asking.ts';

const PAGE_SIZE = 10;

/** Everything that the window shows, and what the user can do to it. Components only draw it. */
export class Workbench {
  workspaces = $state.raw<readonly Workspace[]>([]);
  current = $state.raw<Workspace>();
  readonly results: Results;
  readonly stage: Stage;
  readonly learning: Learning;
  readonly reviewer: Reviewer;
  readonly patching: Patching;
  readonly languageModel: LanguageModel;
  readonly keeper: Keeper;
  backend = $state<RepairOptions['backend']>('auto');
  stubs = $state(false);
  /** The editor that Save applies to. */
  focused = $state<DocumentRole>('snippet');
  /** A failure to open or save. */
  notice = $state<string>();
  /** What has just been learned, or read again. */
  news = $state<string>();
  isConnected = $state(true);
  /** The grammar's editor sets this, since a patch or an added example has to be a step of its history. */
  editGrammar: (edits: readonly TextEdit[]) => unknown = () => undefined;
  /** So does the automaton's, for what is drawn on the canvas. */
  rewriteAutomaton: (text: string) => void = () => undefined;
  private applySelected: () => void = () => undefined;
  /** A longer list, for as long as the text stays the same. */
  private more = $state.raw({ text: '', top: PAGE_SIZE });
  private readonly loaded: Promise<void>;

  constructor(
    readonly client: EngineClient,
    readonly host: Host,
  ) {
    this.results = new Results(client);
    this.stage = new Stage(client, this.results);
    this.learning = new Learning(client);
    this.reviewer = new Reviewer(client);
    this.patching = new Patching(client);
    this.languageModel = new LanguageModel(client);
    this.keeper = new Keeper(host.store);
    host.start(
      client,
      (event) => void this.handle(event),
      (isUp) => (this.isConnected = isUp),
    );
    this.loaded = this.attempt(async () => {
      const [builtins, { found, complaints }] = await Promise.all([client.call('languages', null), this.keeper.open()]);
      this.restore(builtins, found);
      if (complaints.length > 0) this.notice = complaints.join(' ');
    });
  }

  /** A lesson that was only read is not kept. */
  get stored(): StoredWork {
    const kept = this.workspaces.filter((each) =>
      each.lesson ? each.isTouched : !each.builtin || each.isTouched || each === this.current,
    );
    const workspaces = kept.map((each) => ({ ...each.stored, isCurrent: each === this.current }));
    return { format: FORMAT, workspaces, theme: theme.scheme, lm: this.languageModel.folder };
  }

  /** How many results to list. */
  get top(): number {
    return this.more.text === this.current?.snippet.text ? this.more.top : PAGE_SIZE;
  }

  get radius(): number | undefined {
    return this.current?.radius;
  }

  set radius(radius: number | undefined) {
    if (this.current) this.current.radius = radius;
  }

  /** The snippet's editor applies repairs, since each has to be one step of its history. */
  onApply(apply: () => void): void {
    this.applySelected = apply;
  }

  /** A lesson has a workspace of its own, so that it overwrites nothing. */
  startLesson(lesson: Lesson): void {
    const workspace = Workspace.untitled(lesson.title, lesson.notation ?? 'plain', lesson.grammar.join('\n'));
    workspace.lesson = new LessonProgress(lesson, ({ snippet: text, regex, radius, switches, picks = {} }) => {
      workspace.showExample(text);
      if (regex !== undefined) workspace.regex = new TextDocument({ name: workspace.regex.name, text: regex }, false);
      [workspace.radius, workspace.input] = [radius, regex === undefined ? 'snippet' : 'regex'];
      this.stage.size = 'half';
      Object.assign(this.stage.switches, USUAL_SWITCHES, switches);
      this.stage.pickIn(workspace.grammar.text, regex === undefined ? text : '', picks);
    });
    this.workspaces = this.workspaces.filter(
      (other) => other.title !== workspace.title || other.hasUnsavedWork || other.grammar.isFile,
    );
    this.add(workspace);
    workspace.lesson.goTo(0);
  }

  exportView(options: ExportOptions): Promise<void> {
    return this.attempt(async () => {
      const source = this.stage.exportable;
      if (source) download(...(await exported(source, options)));
    });
  }

  showMore(): void {
    this.more = { text: this.current?.snippet.text ?? '', top: this.results.suggestions.length + 4 * PAGE_SIZE };
  }

  run(command: MenuCommand): Promise<void> {
    const actions: Record<MenuCommand, () => unknown> = {
      'new-textbook': () => this.create('textbook'),
      'new-plain': () => this.create('plain'),
      'new-native': () => this.create('native'),
      'open-grammar': () => this.open('grammar'),
      'open-snippet': () => this.open('snippet'),
      save: () => this.save(this.focused),
      'save-as': () => this.save(this.focused, { asks: true }),
      close: () => this.close(),
      apply: () => this.applySelected(),
    };
    return this.attempt(actions[command]);
  }

  open(role: DocumentRole): Promise<void> {
    return this.attempt(async () => this.showAll(await this.host.open(role), role));
  }

  save(role: DocumentRole, { asks = false } = {}): Promise<void> {
    const workspace = this.current;
    if (!workspace) return Promise.resolve();
    const { handle } = workspace.grammar;
    return this.attempt(async () => {
      const document = role === 'snippet' ? workspace[workspace.input] : workspace.shown;
      await document.save(async (file) => {
        const saved = await this.host.save(role, asks ? { ...file, handle: undefined } : file);
        // A part keeps the name that its grammar knows it by.
        return saved && workspace.parts.includes(document) ? { ...saved, name: file.name } : saved;
      });
      if (workspace.grammar.handle !== handle) await this.keepModel(workspace);
    });
  }

  /** Takes in what other programs have done to the files on show, unless that would undo an edit. */
  async refresh(): Promise<void> {
    const workspace = this.current;
    if (!workspace) return;
    for (const document of [...workspace.files, workspace.snippet]) {
      const file = await document.changedFile((handle) => this.host.reread(handle));
      if (!file || ![...workspace.files, workspace.snippet].includes(document)) continue;
      if (document.isModified) {
        this.notice = `${file.name} has changed on the disk, and here too. Saving will ask which to keep.`;
        continue;
      }
      if (document !== workspace.snippet) workspace.takeParts(file.parts);
      workspace.replace(document, new TextDocument({ ...file, name: document.name }, true));
      this.news = `${file.name} changed on the disk, and was read again.`;
    }
  }

  learn(): Promise<void> {
    return this.attempt(async () => {
      const workspace = this.current;
      const folder = await pickFiles({ isFolder: true });
      const learned = workspace && folder && (await this.learning.learn(workspace.source, folder));
      if (!learned) return;
      [workspace.model, workspace.isModelUnsaved] = [learned.model, true];
      this.news = `${learned.summary} ${await this.keepModel(workspace)}`;
    });
  }

  compare(): Promise<void> {
    return this.attempt(async () => {
      const [workspace, file] = [this.current, (await wholesAmong(await this.host.open('grammar'))).at(0)];
      if (!workspace || !file) return;
      const rival = {
        source: file.text,
        notation: notationFor(file.name, file.text),
        includes: Object.fromEntries(file.parts?.map(({ name, text }) => [name, text]) ?? []),
      };
      workspace.rival = { ...(await this.usable(file.name, rival)), name: file.name };
    });
  }

  /** The result is a new grammar, not yet saved. */
  convert(target: Target): Promise<void> {
    return this.attempt(async () => {
      if (!this.current) return;
      const { source, grammar } = this.current;
      const { text, notes } = await this.client.call('convert', { grammar: source, target });
      const stem = grammar.name.replace(/\.\w+$/, '') + (target === 'cnf' ? '-cnf' : '');
      this.add(Workspace.untitled(stem, target === 'nmg' ? 'native' : target === 'textbook' ? target : 'plain', text));
      this.news = notes.map((note) => `${note}.`).join(' ');
    });
  }

  /** Opens a transformation's result as a new grammar, or with no name the Bar-Hillel grammar. */
  adopt(name?: TransformName): Promise<void> {
    return this.attempt(async () => {
      const { current } = this;
      if (!current) return;
      const { text, notation, notes } = await this.stage.fetch('derived', { name });
      const workspace = Workspace.untitled(
        `${current.grammar.name.replace(/\.\w+$/, '')}-${name ?? 'intersection'}`,
        notation,
        text,
      );
      workspace.showExample(current.snippet.text);
      this.add(workspace);
      this.news = notes.map((note) => `${note}.`).join(' ');
    });
  }

  copy(what: string, make: () => string | Promise<string>): Promise<void> {
    return this.attempt(async () => {
      await copyText(await make());
      this.news = `${what} is copied.`;
    });
  }

  /** Saves the snippet in the grammar, as a test. */
  addExample(expectation: 'valid' | 'invalid' | 'repair'): Promise<void> {
    return this.attempt(() => {
      if (!this.current) return;
      const { notation, snippet, grammar } = this.current;
      const repaired = expectation === 'repair' ? this.results.selected?.text : undefined;
      if (!isOwn(notation))
        throw new NearmissError('This format has no examples. Convert the grammar first, under Tools.');
      if (expectation === 'repair' && repaired === undefined)
        throw new NearmissError(
          this.results.selected ? 'The snippet is too long for such a test.' : 'No repair is selected.',
        );
      const line = exampleLine(notation, { expectation, text: snippet.text, repaired });
      if (line === undefined) throw new NearmissError(`In the ${notation} notation an example is one line.`);
      const end = grammar.text.length;
      this.editGrammar([{ from: end, to: end, insert: appendixOf(grammar.text, notation, line) }]);
    });
  }

  /** With no expectation of the snippet, it is for the grammar's own tests, or its ambiguity. */
  suggest(expectation?: 'valid' | 'invalid'): void {
    const { current } = this;
    if (current) void this.patching.start(current.source, expectation && { expectation, text: current.snippet.text });
  }

  drop(files: readonly File[], onto: DocumentRole | undefined): Promise<void> {
    return this.attempt(async () => {
      const opened = await Promise.all(files.map((file) => this.host.openDropped(file)));
      await this.showAll(opened, files.length === 1 && !notationOf(files[0].name) ? onto : undefined);
    });
  }

  /** Grammars go first, so that a snippet opened with one ends up beside it. */
  private async showAll(files: readonly TextFile[], role: DocumentRole | undefined): Promise<void> {
    const [{ current }, wholes] = [this, await wholesAmong(files)];
    const needed = current ? await partsOf(current.grammar, current.notation, files, current.parts) : [];
    const isOwnPart = ({ name, handle }: TextFile) =>
      needed.some((part) => part.name.endsWith(name)) &&
      [undefined, handle].includes(current?.parts.find((part) => part.name.endsWith(name))?.handle);
    if (current && wholes.length > 0 && wholes.every(isOwnPart)) {
      current.takeParts(needed);
      current.shownPart = needed[0].name;
    } else for (const file of wholes) await this.show(file, wholes.length === 1 ? role : undefined);
  }

  private async keepModel(workspace: Workspace): Promise<string> {
    const { model, grammar } = workspace;
    if (model === undefined) return '';
    const { isKept, message } = await this.host.keepModel({ name: grammar.name, handle: grammar.handle }, model);
    workspace.isModelUnsaved = !isKept;
    return message;
  }

  private async handle(event: ShellEvent): Promise<void> {
    await this.loaded;
    if ('error' in event) this.notice = event.error;
    else if ('file' in event) await this.attempt(() => this.show(event.file, event.role));
    else await this.run(event.command);
  }

  /** Two windows may have left work on one built-in language. The second then becomes a grammar of the user's own. */
  private restore(builtins: readonly Builtin[], found: readonly StoredWork[]): void {
    const workspaces = builtins.map((builtin) => Workspace.ofBuiltin(builtin));
    let current: Workspace | undefined;
    for (const stored of found.flatMap((work) => work.workspaces)) {
      const place = builtins.findIndex(({ name }) => name === stored.builtin);
      const isFree = place >= 0 && !workspaces[place].isTouched;
      const workspace = Workspace.restored(stored, builtins[place], isFree);
      if (place >= 0 && !isFree && !workspace.isTouched) continue;
      workspaces[isFree ? place : workspaces.length] = workspace;
      if (stored.isCurrent && !(current?.isTouched && workspaces.includes(current))) current = workspace;
    }
    const lm = found.find((work) => work.lm)?.lm;
    if (lm) void this.languageModel.use(lm).then(() => (this.notice ??= this.languageModel.problem));
    theme.scheme = found.find((work) => work.theme)?.theme;
    [this.workspaces, this.current] = [workspaces, current ?? workspaces[0]];
  }

  /** A built-in language is put back as it came. */
  private async close(): Promise<void> {
    const closed = this.current;
    if (!closed) return;
    const isEdited = closed.hasUnsavedWork || (closed.snippet.isModified && closed.snippet.text !== '');
    if (isEdited && !(await agrees(`Discard the changes to ${closed.title}?`, 'Discard'))) return;
    const fresh = closed.builtin && Workspace.ofBuiltin(closed.builtin);
    this.workspaces = this.workspaces.flatMap((each) => (each === closed ? (fresh ?? []) : each));
    this.current = fresh ?? this.workspaces.findLast(({ builtin }) => !builtin) ?? this.workspaces[0];
  }

  private create(notation: OwnNotation): void {
    const count = this.workspaces.filter(({ builtin }) => !builtin).length;
    this.add(Workspace.untitled(count === 0 ? 'untitled' : `untitled-${count + 1}`, notation));
    if (notation === 'textbook') this.stage.show('Tree');
  }

  /** JFLAP's XML is no text to edit, so its grammar or its automaton is written anew. */
  private async openJflap({ name, text }: TextFile): Promise<void> {
    const { current, client } = this;
    if (/<type>\s*(?:fa|re)\s*</.test(text) && current) {
      const request = { grammar: current.source, text: '', against: { automaton: text }, options: {} };
      const analysis = await client.call('analyze', request);
      if (analysis.mode === 'unread') throw new NearmissError(`${name}: ${analysis.message}`);
      if (analysis.mode === 'intersect') current.adoptAutomaton(writeTyped(analysis.machine));
      return this.stage.show('Lattice');
    }
    const grammar = await this.usable(name, { source: text, notation: 'jflap' });
    const converted = await client.call('convert', { grammar, target: 'textbook' });
    this.add(Workspace.untitled(name.replace(/\.\w+$/, ''), 'textbook', converted.text));
  }

  /** Throws the grammar's first error, if it has one. */
  private async usable(name: string, grammar: GrammarSource): Promise<GrammarSource> {
    const error = (await this.client.call('check', grammar)).diagnostics.find(({ severity }) => severity === 'error');
    if (error) throw new NearmissError(`${name}:${error.line}:${error.column}: ${error.message}`);
    return grammar;
  }

  private async show(
    file: TextFile,
    role: DocumentRole = notationOf(file.name) ? 'grammar' : 'snippet',
  ): Promise<void> {
    if (notationOf(file.name) === 'jflap') return this.openJflap(file);
    if (isModelFile(file.name) && this.current) return void (this.current.model = file.text);
    const opened = new TextDocument(file, true);
    if (role === 'snippet') return this.current?.open(opened);
    const known = this.workspaces.find(({ grammar }) => grammar.isSameFile(opened));
    if (known) this.current = known;
    else this.add(new Workspace(opened, notationFor(file.name, file.text)));
    if (this.current && file.model !== undefined) this.current.model = file.model;
    this.current?.takeParts(file.parts);
    if (known) void this.refresh();
  }

  private add(workspace: Workspace): void {
    this.workspaces = [...this.workspaces, workspace];
    this.current = workspace;
  }

  private async attempt(action: () => unknown): Promise<void> {
    try {
      this.notice = this.news = undefined;
      await action();
    } catch (error) {
      this.notice = messageOf(error);
    }
  }
}
