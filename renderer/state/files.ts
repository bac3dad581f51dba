import {
  isModelFile,
  NearmissError,
  notationOf,
  writeTyped,
  type DocumentRole,
  type EngineClient,
  type GrammarSource,
  type TextFile,
} from '../../core/protocol/index.ts';
import { TextDocument } from './document.svelte.ts';
import { asSent, partsOf, wholesAmong } from './opening.ts';
import type { Host } from '../host/host.ts';
import type { Patching } from './patching.svelte.ts';
import type { Safeguard } from './safeguard.ts';
import type { Input } from './document.svelte.ts';
import { Workspace } from './workspace.svelte.ts';

/** What files need of the workbench. */
interface Desk {
  readonly host: Host;
  readonly client: EngineClient;
  readonly safeguard: Safeguard;
  readonly patching: Patching;
  workspaces: readonly Workspace[];
  current: Workspace | undefined;
  notice: string | undefined;
  news: string | undefined;
  add(workspace: Workspace): void;
  turnTo(document: TextDocument): void;
  replaceInput(input: Input, document: TextDocument): Promise<boolean>;
  adoptAutomaton(text: string): Promise<void>;
}

/** Brings files into the workbench, and takes its documents back to them. */
export class Files {
  constructor(private readonly workbench: Desk) {}

  async open(role: DocumentRole): Promise<void> {
    await this.showAll(await this.workbench.host.open(role), role);
  }

  async drop(files: readonly File[], onto: DocumentRole | undefined): Promise<void> {
    const opened = await Promise.all(files.map((file) => this.workbench.host.openDropped(file)));
    await this.showAll(opened, files.length === 1 && !notationOf(files[0].name) ? onto : undefined);
  }

  async save(role: DocumentRole, { asks = false } = {}): Promise<void> {
    const { current: workspace, host } = this.workbench;
    if (!workspace) return;
    const { handle } = workspace.grammar;
    const document = workspace.shownAs(role);
    await document.save(async (file) => {
      const saved = await host.save(role, asks ? { ...file, handle: undefined } : file);
      // A part keeps the name that its grammar knows it by.
      return saved && workspace.parts.includes(document) ? { ...saved, name: file.name } : saved;
    });
    if (workspace.grammar.handle !== handle) await this.keepModel(workspace);
  }

  /** Gives a sentence on where it went. */
  async keepModel({ model, grammar: { name, handle } }: Workspace): Promise<string> {
    if (!model) return '';
    const { isKept, message } = await this.workbench.host.keepModel({ name, handle }, model.text);
    model.isKept = isKept;
    return message;
  }

  /** Takes in what other programs have done to the files on show, unless that would undo an edit. */
  async refresh(): Promise<void> {
    const { workbench } = this;
    const { current: workspace, host, safeguard } = workbench;
    if (!workspace) return;
    for (const document of workspace.documents) {
      const file = await document.changedFile((handle) => host.reread(handle));
      if (!file || !workspace.documents.includes(document)) continue;
      if (document.isModified) {
        workbench.notice = `${file.name} has changed on the disk, and here too. Saving will ask which to keep.`;
        continue;
      }
      if (workspace.files.includes(document))
        await safeguard.replace(workspace, workspace.withParts(newAmong(workspace, file.parts)));
      const fresh = new TextDocument({ ...file, name: document.name }, true);
      await safeguard.replace(workspace, workspace.withDocument(document, fresh));
      workbench.news = `${file.name} changed on the disk, and was read again.`;
    }
  }

  async compare(): Promise<void> {
    const { current: workspace, client, host } = this.workbench;
    const file = (await wholesAmong(client, await host.open('grammar'))).at(0);
    if (!workspace || !file) return;
    const rival = {
      source: file.text,
      notation: await client.call('notation', asSent(file)),
      includes: Object.fromEntries(file.parts?.map(({ name, text }) => [name, text]) ?? []),
    };
    workspace.rival = { ...(await this.usable(file.name, rival)), name: file.name };
  }

  async show(file: TextFile, role: DocumentRole = notationOf(file.name) ? 'grammar' : 'snippet'): Promise<void> {
    const { workbench } = this;
    const { current, patching, safeguard } = workbench;
    patching.close();
    if (notationOf(file.name) === 'jflap') await this.showJflap(file);
    else if (isModelFile(file.name) && current) await safeguard.replace(current, current.withModel(file.text));
    else if (role === 'grammar') await this.showGrammar(file);
    else if (current) await workbench.replaceInput(current.input, new TextDocument(file, true));
  }

  /** Grammars go first, so that a snippet opened with one ends up beside it. */
  private async showAll(files: readonly TextFile[], role: DocumentRole | undefined): Promise<void> {
    const { workbench } = this;
    const { client, current } = workbench;
    const wholes = await wholesAmong(client, files);
    const needed = current
      ? await partsOf(client, current.grammar, files, { notation: current.notation, known: current.parts })
      : [];
    const isOwnPart = ({ name, handle }: TextFile) =>
      needed.some((part) => part.name.endsWith(name)) &&
      [undefined, handle].includes(current?.parts.find((part) => part.name.endsWith(name))?.handle);
    if (!current || wholes.length === 0 || !wholes.every(isOwnPart)) {
      for (const file of wholes) await this.show(file, wholes.length === 1 ? role : undefined);
      return;
    }
    const fields = { ...current.withParts(needed), shownPart: needed[0].name };
    if (await workbench.safeguard.replace(current, fields)) workbench.turnTo(current.shown);
  }

  /** A grammar that is open already keeps its edits, and so does each part whose file is as it was. */
  private async showGrammar(file: TextFile): Promise<void> {
    const { workbench } = this;
    const opened = Workspace.ofFile(file, await workbench.client.call('notation', asSent(file)));
    const known = workbench.workspaces.find(({ grammar }) => grammar.isSameFile(opened.grammar));
    if (!known) return workbench.add(await this.joined(opened));
    workbench.current = known;
    workbench.turnTo(known.grammar);
    const changed = file.parts?.filter((part) => !known.parts.some((own) => own.wasReadFrom(part)));
    await workbench.safeguard.replace(known, { ...known.withModel(file.model), ...known.withParts(changed) });
    await this.refresh();
  }

  /** A file that was opened as a grammar of its own joins the one that needs it, with its edits. */
  private async joined(opened: Workspace): Promise<Workspace> {
    const { workbench } = this;
    const { grammar, notation, parts } = opened;
    const others = workbench.workspaces.filter((each) => each.grammar.isFile);
    const offered = others.map(({ grammar: { name, text } }) => ({ name, text }));
    const needed = await partsOf(workbench.client, grammar, offered, { notation, known: parts });
    const joining = needed.flatMap(({ name }) => {
      const beside = parts.find((part) => part.name === name);
      const isIt = (other: Workspace) =>
        other.grammar.name === name && (!beside || beside.handle === other.grammar.handle);
      return others.findLast(isIt) ?? [];
    });
    const documents = joining.map((each) => each.grammar);
    const isSpent = (each: Workspace) => joining.includes(each) && each.unsaved.length === each.grammar.unsaved.length;
    workbench.workspaces = workbench.workspaces.filter((each) => !isSpent(each));
    const kept = parts.filter((part) => !documents.some(({ name }) => name === part.name));
    return Object.assign(opened, { parts: [...kept, ...documents] });
  }

  /** JFLAP's XML is no text to edit, so its grammar or its automaton is written anew. */
  private async showJflap({ name, text }: TextFile): Promise<void> {
    const { workbench } = this;
    const { current, client } = workbench;
    if (/<type>\s*(?:fa|re)\s*</.test(text) && current) {
      const request = { grammar: current.source, text: '', against: { automaton: text }, options: {} };
      const analysis = await client.call('analyze', request);
      if (analysis.mode === 'unread') throw new NearmissError(`${name}: ${analysis.message}`);
      if (analysis.mode === 'intersect') await workbench.adoptAutomaton(writeTyped(analysis.machine));
      return;
    }
    const grammar = await this.usable(name, { source: text, notation: 'jflap' });
    const converted = await client.call('convert', { grammar, target: 'textbook' });
    workbench.add(Workspace.untitled(name.replace(/\.\w+$/, ''), 'textbook', converted.text));
  }

  /** Throws the grammar's first error, if it has one. */
  private async usable(name: string, grammar: GrammarSource): Promise<GrammarSource> {
    const { diagnostics } = await this.workbench.client.call('check', grammar);
    const error = diagnostics.find(({ severity }) => severity === 'error');
    if (error) throw new NearmissError(`${name}:${error.line}:${error.column}: ${error.message}`);
    return grammar;
  }
}

function newAmong({ parts }: Workspace, files: readonly TextFile[] = []): TextFile[] {
  return files.filter((file) => !parts.some(({ name }) => name === file.name));
}
