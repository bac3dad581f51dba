import type { TransactionSpec } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tick } from 'svelte';
import {
  messageOf,
  type Amendment,
  type Builtin,
  type DocumentRole,
  type EngineClient,
  type MenuCommand,
  type OwnNotation,
  type RepairOptions,
  type ShellEvent,
  type Target,
  type Test,
  type TextEdit,
  type TransformName,
} from '../../core/protocol/index.ts';
import type { ExportOptions } from '../drawing/export.ts';
import { applyingAll } from '../editor/applied.ts';
import { applying } from '../editor/suggestions.ts';
import { copyText, download, pickFiles, type Host } from '../host/host.ts';
import { isCovered, isInEditor, isInField } from './attention.ts';
import { TextDocument, type Input } from './document.svelte.ts';
import { Files } from './files.ts';
import { Keeper } from './keeper.svelte.ts';
import { LanguageModel } from './language-model.svelte.ts';
import { Learning } from './learning.svelte.ts';
import { LessonProgress, sceneOf, type Lesson } from './lesson.svelte.ts';
import { Links } from './links.ts';
import { Patching } from './patching.svelte.ts';
import { Results, type Listed } from './results.svelte.ts';
import { Reviewer } from './review.svelte.ts';
import { Safeguard } from './safeguard.ts';
import { USUAL_SWITCHES } from './scene.ts';
import { Stage } from './stage.svelte.ts';
import { FORMAT, type StoredWork } from './stored.ts';
import { theme } from './theme.svelte.ts';
import { LearnedModel, Workspace } from './workspace.svelte.ts';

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
  readonly files = new Files(this);
  readonly links = new Links(this);
  readonly safeguard = new Safeguard(() => this.current);
  backend = $state<RepairOptions['backend']>('auto');
  stubs = $state(false);
  /** The pane that Save, Undo and Redo apply to. */
  lastWorkedIn = $state<DocumentRole>('snippet');
  /** A failure to open or save. */
  notice = $state<string>();
  /** What has just been learned, or read again. */
  news = $state<string>();
  isConnected = $state(true);
  /** A longer list, for as long as the text stays the same. */
  private more = $state.raw({ text: '', top: PAGE_SIZE });
  private readonly loaded: Promise<void>;
  /** The shell's files open one after another, since each may ask a question. */
  private opening = Promise.resolve();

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
    // The host may tell of an event at once, and nothing can be asked before it has started.
    this.loaded = Promise.resolve().then(() => this.attempt(() => this.load()));
    host.start(
      client,
      (event) => void this.handle(event),
      (isUp) => (this.isConnected = isUp),
    );
  }

  /** A lesson that was only read is not kept. */
  get stored(): StoredWork {
    const kept = this.workspaces.filter((each) =>
      each.lesson ? each.isTouched : !each.builtin || each.isTouched || each === this.current,
    );
    const workspaces = kept.map((each) => ({ ...each.stored, isCurrent: each === this.current }));
    const { current, stage } = this;
    const onShow = current &&
      kept.includes(current) && {
        scene: stage.scene,
        shownPart: current.shownPart,
        places: { grammar: current.shown.place, snippet: current.shownAs('snippet').place },
      };
    return { format: FORMAT, workspaces, theme: theme.scheme, lm: this.languageModel.folder, ...onShow };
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

  /** A lesson has a workspace of its own, so that it overwrites nothing. */
  startLesson(lesson: Lesson): void {
    const workspace = Workspace.untitled(lesson.title, lesson.notation ?? 'plain', lesson.grammar.join('\n'));
    workspace.startingWith(sceneOf(lesson, 0, false).snippet);
    workspace.lesson = new LessonProgress(lesson, async ({ snippet: text, regex, radius, switches, picks = {} }) => {
      const isShown = await (regex === undefined ? this.showExample(text) : this.showExample(regex, 'regex'));
      if (!isShown) return false;
      workspace.radius = radius;
      this.stage.size = 'half';
      Object.assign(this.stage.switches, USUAL_SWITCHES, switches);
      this.stage.pickIn(workspace.grammar.text, regex === undefined ? text : '', picks);
      return true;
    });
    this.workspaces = this.workspaces.filter((other) => other.title !== workspace.title || other.isTouched);
    this.add(workspace);
    void workspace.lesson.goTo(0);
  }

  add(workspace: Workspace): void {
    this.workspaces = [...this.workspaces, workspace];
    this.current = workspace;
    this.turnTo(workspace.grammar);
  }

  /** Shows a document of the current workspace, and lets the keys act on it. A caret in another editor follows. */
  turnTo(document: TextDocument, { takesFocus = isInEditor() } = {}): void {
    if (!this.current?.documents.includes(document)) return;
    this.lastWorkedIn = this.current.reveal(document);
    if (!takesFocus) return;
    document.focus();
    // Its editor may be yet to come.
    void tick().then(() => document.focus());
  }

  /** `base` is the text that the step was worked out for. */
  edit(document: TextDocument, base: string, step: TransactionSpec, options?: { takesFocus: boolean }): boolean {
    const isMade = this.safeguard.edit(document, base, step);
    if (isMade) this.turnTo(document, options);
    return isMade;
  }

  editGrammar(base: string, changes: readonly TextEdit[], options?: { takesFocus: boolean }): boolean {
    const [{ from, insert }] = changes;
    const effects = EditorView.scrollIntoView(from + insert.length);
    return this.current !== undefined && this.edit(this.current.grammar, base, { changes, effects }, options);
  }

  /** Gives a name of the grammar another, in all its files. */
  rename(name: string, to: string): Promise<void> {
    return this.attempt(async () => {
      if (!this.current) return;
      const { notation, files } = this.current;
      const texts = files.map(({ name, text }) => ({ name, text }));
      const edits = await this.client.call('rename', { notation, files: texts, name, to });
      this.safeguard.editTogether(
        files.map((document, at) => ({ document, base: texts[at].text, changes: edits[at] })),
      );
    });
  }

  rewrite(document: TextDocument, insert: string): void {
    const { text } = document;
    if (text === insert) this.turnTo(document);
    else this.edit(document, text, { changes: { from: 0, to: text.length, insert } });
  }

  async replaceInput(input: Input, document: TextDocument): Promise<boolean> {
    const { current, safeguard } = this;
    const isReplaced = current !== undefined && (await safeguard.replace(current, { [input]: document, input }));
    if (isReplaced) this.turnTo(document);
    return isReplaced;
  }

  /** An example is never written into a file's document, where Save would put it under the file's name. */
  async showExample(text: string, input: Input = 'snippet'): Promise<boolean> {
    const document = this.current?.[input];
    if (!document) return false;
    if (document.text === text) this.turnTo(document);
    else if (document.isFile) return this.replaceInput(input, TextDocument.scratch(input, text));
    else {
      this.rewrite(document, text);
      document.markAsExample();
    }
    return true;
  }

  /** For an automaton that was made from something else, and has no file yet. */
  async adoptAutomaton(text: string): Promise<void> {
    if (await this.replaceInput('automaton', TextDocument.scratch('automaton', '', text))) this.stage.show('Lattice');
  }

  apply(repair: Listed | undefined = this.results.selected): void {
    if (repair) this.editSnippet((text) => applying(text, repair));
  }

  /** Makes the chosen repair of every region, as one step. */
  applyAll(): void {
    this.editSnippet((text) => applyingAll(text, this.results.choices));
  }

  exportView(options: ExportOptions): Promise<void> {
    return this.attempt(async () => {
      const source = this.stage.exportable;
      const { exported } = await import('../drawing/export.ts');
      if (source) download(...(await exported(source, options)));
    });
  }

  showMore(): void {
    this.more = { text: this.current?.snippet.text ?? '', top: this.results.suggestions.length + 4 * PAGE_SIZE };
  }

  /** For keys and native menus, which a dialog does not stop by itself. */
  press(command: MenuCommand): void {
    const isOfHistory = command === 'undo' || command === 'redo';
    if (isOfHistory && isInField()) document.execCommand(command);
    else if (!isCovered()) void this.run(command);
  }

  run(command: MenuCommand): Promise<void> {
    const { current, files, lastWorkedIn, safeguard } = this;
    const actions: Record<MenuCommand, () => unknown> = {
      'new-textbook': () => this.create('textbook'),
      'new-plain': () => this.create('plain'),
      'new-native': () => this.create('native'),
      'open-grammar': () => files.open('grammar'),
      'open-snippet': () => files.open('snippet'),
      save: () => files.save(lastWorkedIn),
      'save-as': () => files.save(lastWorkedIn, { asks: true }),
      close: () => this.close(),
      'copy-link': () => this.links.copy(),
      apply: () => this.apply(),
      undo: () => current && safeguard.undo(current.shownAs(lastWorkedIn)),
      redo: () => current && safeguard.redo(current.shownAs(lastWorkedIn)),
    };
    return this.attempt(actions[command]);
  }

  learn(): Promise<void> {
    return this.attempt(async () => {
      const workspace = this.current;
      const folder = await pickFiles({ isFolder: true });
      const learned = workspace && folder && (await this.learning.learn(workspace.source, folder));
      if (learned && (await this.safeguard.replace(workspace, { model: new LearnedModel(learned.model, false) })))
        this.news = `${learned.summary} ${await this.files.keepModel(workspace)}`;
    });
  }

  convert(target: Target): Promise<void> {
    return this.derive(async ({ source }, stem) => {
      const { text, notes } = await this.client.call('convert', { grammar: source, target });
      const notation = target === 'nmg' ? 'native' : target === 'textbook' ? target : 'plain';
      return { workspace: Workspace.untitled(target === 'cnf' ? `${stem}-cnf` : stem, notation, text), notes };
    });
  }

  /** Opens a transformation's result as a new grammar, or with no name the Bar-Hillel grammar. */
  adopt(name?: TransformName): Promise<void> {
    return this.derive(async ({ snippet }, stem) => {
      const { text, notation, notes } = await this.stage.fetch('derived', { name });
      const workspace = Workspace.untitled(`${stem}-${name ?? 'intersection'}`, notation, text);
      return { workspace: workspace.startingWith(snippet.text), notes };
    });
  }

  copy(what: string, make: () => string | Promise<string>): Promise<void> {
    return this.attempt(async () => {
      await copyText(await make());
      this.news = `${what} is copied.`;
    });
  }

  /** Saves the snippet in the grammar, as a test. */
  addTest(expectation: Test['expectation']): Promise<void> {
    const text = this.current?.snippet.text ?? '';
    if (expectation !== 'repair') return this.amend({ test: { expectation, text } });
    const selected = this.results.isAbout(text) ? this.results.selected : undefined;
    if (selected?.text !== undefined) return this.amend({ test: { expectation, text, repaired: selected.text } });
    this.notice = selected ? 'The snippet is too long for such a test.' : 'No repair is selected.';
    return Promise.resolve();
  }

  amend(amendment: Amendment): Promise<void> {
    return this.attempt(async () => {
      const grammar = this.current?.source;
      if (grammar) this.editGrammar(grammar.source, [await this.client.call('amend', { grammar, ...amendment })]);
    });
  }

  /** With no expectation of the snippet, it is for the grammar's own tests, or its ambiguity. */
  suggest(expectation?: 'valid' | 'invalid'): void {
    const { current } = this;
    if (current)
      void this.patching.start({
        grammar: current.source,
        test: expectation && { expectation, text: current.snippet.text },
      });
  }

  /** Shows what goes wrong in a banner. */
  async attempt(action: () => unknown): Promise<void> {
    try {
      this.notice = this.news = undefined;
      await action();
    } catch (error) {
      this.notice = messageOf(error);
    }
  }

  private editSnippet(stepFor: (text: string) => TransactionSpec): void {
    const { current, results } = this;
    if (current?.input !== 'snippet' || !results.isAbout(current.snippet.text)) return;
    const { snippet } = current;
    this.edit(snippet, snippet.text, stepFor(snippet.text), { takesFocus: true });
  }

  /** Opens a new grammar that is made from the current one, unless that has been left meanwhile, as for a first copy. */
  private derive(
    make: (original: Workspace, stem: string) => Promise<{ workspace: Workspace; notes: string[] }>,
  ): Promise<void> {
    return this.attempt(async () => {
      const original = this.current;
      const made = original && (await make(original, original.grammar.name.replace(/\.\w+$/, '')));
      if (!made || this.current !== original) return;
      this.add(made.workspace);
      this.news = made.notes.map((note) => `${note}.`).join(' ');
    });
  }

  async handle(event: ShellEvent): Promise<void> {
    await this.loaded;
    if ('error' in event) this.notice = event.error;
    else if ('command' in event) this.press(event.command);
    else {
      const open = () => ('link' in event ? this.links.open(event.link) : this.files.show(event.file, event.role));
      this.opening = this.opening.then(() => this.attempt(open));
    }
  }

  private async load(): Promise<void> {
    const [builtins, { found, complaints }] = await Promise.all([this.client.call('languages', null), this.keeper.open()]);
    this.restore(builtins, found);
    if (complaints.length > 0) this.notice = complaints.join(' ');
  }

  /** Two windows may have left work on one built-in language. The second then becomes a grammar of the user's own. */
  private restore(builtins: readonly Builtin[], found: readonly StoredWork[]): void {
    const workspaces = builtins.map((builtin) => Workspace.ofBuiltin(builtin));
    let current: Workspace | undefined;
    let shown: StoredWork | undefined;
    for (const stored of found.flatMap((work) => work.workspaces)) {
      const place = builtins.findIndex(({ name }) => name === stored.builtin);
      const isFree = place >= 0 && !workspaces[place].isTouched;
      const workspace = Workspace.restored(stored, builtins[place], isFree);
      if (place >= 0 && !isFree && !workspace.isTouched) continue;
      workspaces[isFree ? place : workspaces.length] = workspace;
      if (!stored.isCurrent || (current?.isTouched && workspaces.includes(current))) continue;
      current = workspace;
      shown = found.find((work) => work.workspaces.includes(stored));
    }
    const lm = found.find((work) => work.lm)?.lm;
    if (lm && this.host.runsLanguageModels)
      void this.languageModel.use(lm).then(() => (this.notice ??= this.languageModel.problem));
    theme.scheme = found.find((work) => work.theme)?.theme;
    this.workspaces = workspaces;
    this.current = current ?? workspaces[0];
    if (current && shown) this.returnTo(current, shown);
  }

  private returnTo(workspace: Workspace, { scene, shownPart, places }: StoredWork): void {
    workspace.shownPart = shownPart;
    if (scene) this.stage.enter(scene, workspace.grammar.text);
    if (!places) return;
    workspace.shown.place = places.grammar;
    workspace.shownAs('snippet').place = places.snippet;
  }

  /** A built-in language is put back as it came. */
  private async close(): Promise<void> {
    const closed = this.current;
    if (!closed) return;
    const fresh = closed.builtin && Workspace.ofBuiltin(closed.builtin);
    const workspaces = this.workspaces.flatMap((each) => (each === closed ? (fresh ?? []) : each));
    const current = fresh ?? workspaces.findLast(({ builtin }) => !builtin) ?? workspaces[0];
    await this.safeguard.replace<Workbench>(this, { workspaces, current });
  }

  private create(notation: OwnNotation): void {
    const count = this.workspaces.filter(({ builtin }) => !builtin).length;
    this.add(Workspace.untitled(count === 0 ? 'untitled' : `untitled-${count + 1}`, notation));
    if (notation === 'textbook') this.stage.show('Tree');
  }
}
