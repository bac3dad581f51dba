import { messageOf, NearmissError } from '../../core/protocol/index.ts';
import { copyText, type Host } from '../host/host.ts';
import { linkTo, readLink } from './link.ts';
import type { Stage } from './stage.svelte.ts';
import { Workspace } from './workspace.svelte.ts';

/** What links need of the workbench. */
interface Desk {
  readonly host: Host;
  readonly stage: Stage;
  readonly workspaces: readonly Workspace[];
  current: Workspace | undefined;
  news: string | undefined;
  add(workspace: Workspace): void;
}

/** Copies what is on show as a link, and opens one beside the person's own work. */
export class Links {
  constructor(private readonly workbench: Desk) {}

  async copy(): Promise<void> {
    const { current, stage, host } = this.workbench;
    if (!current) return;
    const link = await linkTo({ ...current.shared, scene: stage.scene }, host.pageAddress).catch((error: unknown) => {
      throw new NearmissError(`This is too much for a link, so send its files. ${messageOf(error)}`);
    });
    await copyText(link);
    this.workbench.news = [
      'The link is copied. It holds the grammar and the text, so whoever has it can read them.',
      host.pageAddress ? '' : 'It opens when it is pasted into Nearmiss.',
      current.model ? 'The learned model is not in it.' : '',
    ].join(' ');
  }

  async open(link: string): Promise<void> {
    const { workbench } = this;
    const shared = await readLink(link);
    const opened = Workspace.ofLink(shared, this.textOf(shared.grammar));
    const content = JSON.stringify(opened.shared);
    const same = workbench.workspaces.find((each) => JSON.stringify(each.shared) === content);
    if (same) workbench.current = same;
    else workbench.add(opened);
    workbench.stage.enter(shared.scene, opened.grammar.text, opened.against ? '' : opened.snippet.text);
  }

  private textOf(grammar: { builtin: string } | { text: string }): string {
    if ('text' in grammar) return grammar.text;
    const found = this.workbench.workspaces.find(({ builtin }) => builtin?.name === grammar.builtin)?.builtin;
    if (!found)
      throw new NearmissError(`This link is of the language ${grammar.builtin}, which needs a newer Nearmiss`);
    return found.source;
  }
}
