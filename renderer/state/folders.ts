import { zipSync } from 'fflate';
import {
  NearmissError,
  type EngineClient,
  type NamedText,
  type Specimen,
  type Target,
} from '../../core/protocol/index.ts';
import { pickFolder, textsOf, type PlacedFile } from '../host/folders.ts';
import { download } from '../host/host.ts';
import type { Stage } from './stage.svelte.ts';
import type { Workspace } from './workspace.svelte.ts';

/** What folders need of the workbench. */
interface Desk {
  readonly client: EngineClient;
  readonly stage: Stage;
  readonly current: Workspace | undefined;
  news: string | undefined;
}

/** Takes in a corpus or a class's answers, and hands out what is several files. */
export class Folders {
  constructor(private readonly workbench: Desk) {}

  /** With no files, the user is asked for a folder. One that is there already is replaced by its new text. */
  async take(kind: Specimen['expectation'] | 'submissions', given?: readonly PlacedFile[]): Promise<void> {
    const { current, stage } = this.workbench;
    const files = given ?? (await pickFolder());
    if (!current || !files) return;
    if (files.length === 0) throw new NearmissError('That folder has no file');
    const texts = await textsOf(
      files.filter(({ file }) => !current.files.some(({ name }) => name === file.name && kind !== 'submissions')),
    );
    const names = new Set(texts.map(({ name }) => name));
    const isOther = ({ name }: { name: string }) => !names.has(name);
    if (kind === 'submissions') current.submissions = [...current.submissions.filter(isOther), ...texts];
    else
      current.specimens = [
        ...current.specimens.filter(isOther),
        ...texts.map((text) => ({ ...text, expectation: kind })),
      ];
    stage.show(kind === 'submissions' ? 'Grade' : 'Corpus');
  }

  async export(target: Target | 'railroad'): Promise<void> {
    const { current, client } = this.workbench;
    if (!current) return;
    const name = current.grammar.name.replace(/\.[^]*$/, '') || 'grammar';
    const { files, notes } = await client.call('export', { grammar: current.source, target, name });
    if (files.length === 1) download(files[0].name, new Blob([files[0].text]));
    else downloadAll(`${name}-${target}.zip`, files);
    this.workbench.news = notes.map((note) => `${note.replace(/\.$/, '')}.`).join(' ');
  }
}

export function downloadAll(name: string, files: readonly NamedText[]): void {
  const contents = Object.fromEntries(files.map((file) => [file.name, new TextEncoder().encode(file.text)]));
  download(name, new Blob([zipSync(contents).slice()]));
}
