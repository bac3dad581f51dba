import {
  heldOutInWords,
  isPassedOver,
  messageOf,
  NearmissError,
  plural,
  type EngineClient,
  type GrammarSource,
  type LearningProgress,
  type SampleText,
} from '../../core/protocol/index.ts';
import { readFile } from '../host/host.ts';

/** The texts go to the engine in one message. This much is plenty for an n-gram. */
const MOST_BYTES = 6_000_000;

/** "Learn from a folder", while it runs. */
export class Learning {
  progress = $state.raw<LearningProgress>();
  private running = new AbortController();

  constructor(private readonly client: EngineClient) {}

  stop(): void {
    this.running.abort();
    this.progress = undefined;
  }

  /** Gives the model and a sentence on it, or undefined if it was stopped. */
  async learn(
    grammar: GrammarSource,
    folder: readonly File[],
  ): Promise<{ model: string; summary: string } | undefined> {
    this.stop();
    const { signal } = (this.running = new AbortController());
    const files = folder.filter(({ webkitRelativePath }) => !webkitRelativePath.split('/').slice(1).some(isPassedOver));
    const taken = smallestWithin(files, MOST_BYTES);
    if (taken.length === 0 && files.length > 0) throw new NearmissError('Every file in the folder is over 6 MB');
    const total = taken.length;
    this.progress = { stage: 'file', done: 0, total };
    try {
      const samples: SampleText[] = [];
      for (const file of taken)
        samples.push(await readFile(file).catch((error) => ({ name: file.name, error: messageOf(error) })));
      const onProgress = (progress: LearningProgress) => (this.progress = progress);
      const {
        model,
        files: used,
        heldOut,
      } = await this.client.call('learn', { grammar, samples }, { signal, onProgress });
      const left = [
        used < total ? ` Skipped ${plural(total - used, 'file')} that the grammar does not take.` : '',
        total < files.length ? ` Left out the ${plural(files.length - total, 'largest file')}.` : '',
      ];
      return {
        model,
        summary: `Learned from ${plural(used, 'file')}.${left.join('')}${heldOut ? ` ${heldOutInWords(heldOut)}` : ''}`,
      };
    } catch (error) {
      if (signal.aborted) return undefined;
      throw error;
    } finally {
      if (!signal.aborted) this.progress = undefined;
    }
  }
}

function smallestWithin(files: readonly File[], bytes: number): File[] {
  return files.toSorted((a, b) => a.size - b.size).filter(({ size }) => (bytes -= size) >= 0);
}
