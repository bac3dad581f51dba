// Fixes one text again and again as it is typed. Each time costs by the size of the edit.
import { Budget } from '../base/budget.ts';
import { Memory } from '../repair/regions/fixer.ts';
import { isOneStride, Reader } from '../repair/regions/reader.ts';
import { needsOpinion } from '../repair/score/second-opinion.ts';
import type { Compiled } from './compile.ts';
import { fix, type FixOptions, type FixResult } from './fix.ts';

const PAUSE_MS = 1_000;

export class EditedText {
  private kept: { language: Compiled; key: string; memory: Memory } | undefined;

  /**
   * An edit can change how text far before it is lexed, as the end of a comment does. So what was found with the help of
   * earlier versions is only told as a draft. After a pause, all is read anew. A language model is slow,
   * so its order comes last of all.
   */
  async fix(
    language: Compiled,
    text: string,
    { lm, ...options }: FixOptions,
    tellDraft: (draft: FixResult) => void,
  ): Promise<FixResult> {
    const { signal, timeout } = options;
    const key = JSON.stringify({ ...options, signal: undefined });
    const { kept } = this;
    if (kept?.language === language && kept.key === key && !isOneStride(text)) {
      tellDraft(await fix(language, text, options, new Budget(timeout, signal), kept));
      await new Promise((resume) => setTimeout(resume, PAUSE_MS));
    } else this.kept = undefined;
    const fresh = { language, key, memory: new Memory() };
    // The first reading is of use to the next even if it is cancelled.
    this.kept ??= fresh;
    const result = await fix(language, text, options, new Budget(timeout, signal), fresh);
    this.kept = fresh;
    if (lm === undefined || !result.regions.some(({ repairs }) => needsOpinion(repairs))) return result;
    tellDraft(result);
    return fix(language, text, { ...options, lm }, new Budget(timeout, signal));
  }

  /** A short text that leaves the parser as the beginning of a long one does. Undefined if that has an error well before its end. */
  async shortFormOf({ grammar }: Compiled, beginning: string, budget: Budget): Promise<string | undefined> {
    const { strides } = this.kept?.language.grammar === grammar ? this.kept.memory : new Memory();
    const { text, rest } = await budget.finish('parse', new Reader(grammar, strides).read(beginning));
    return rest === 0 ? text : undefined;
  }
}
