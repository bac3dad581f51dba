import { existsSync } from 'node:fs';
import path from 'node:path';
import { Budget } from '../core/base/budget.ts';
import { positionAt } from '../core/base/text.ts';
import type { Compiled } from '../core/language/compile.ts';
import type { ParseTree } from '../core/parsers/trees.ts';
import { withSmallest, type Outcome } from '../core/tools/corpus/corpus.ts';
import { departureFrom, snapshotOf } from '../core/tools/corpus/snapshots.ts';
import { missOf, trialOf, uncheckedBy, type Miss, type Specimen } from '../core/tools/corpus/trial.ts';
import { makeFolder, readText, writeText } from '../node/files.ts';
import type { FolderFlags } from './folders.ts';
import type { LanguageFlags } from './input.ts';

export interface TestFlags extends LanguageFlags, FolderFlags {
  grammar: string;
  valid?: string[];
  invalid?: string[];
  snapshots?: string;
  update?: boolean;
  shrink?: boolean;
  jobs?: number;
  json?: boolean;
}

export interface TestedFile extends Pick<Specimen, 'expectation'> {
  file: string;
  /** Where its tree is kept. */
  snapshot?: string;
}

/** A file that cannot be read is a failure, and does not stop the others. */
export async function testFile(
  language: Compiled,
  { file, expectation, snapshot }: TestedFile,
  flags: TestFlags,
): Promise<Outcome> {
  try {
    const text = await readText(file);
    const { used, miss, tree } = await trialOf(language.grammar, { text, expectation }, new Budget(), {
      wantsTree: snapshot !== undefined,
    });
    if (miss) {
      const outcome = { file, used, miss, smallest: text };
      return flags.shrink === false ? { ...outcome, smallest: '' } : await withSmallest(language, outcome);
    }
    const change = tree && snapshot !== undefined && (await changeOf(tree, text, snapshot, flags));
    return change ? { file, used, miss: change, smallest: text.slice(change.from, change.to) } : { file, used };
  } catch (error) {
    return { file, ...uncheckedBy(error) };
  }
}

async function changeOf(
  tree: ParseTree,
  text: string,
  snapshot: string,
  { update }: TestFlags,
): Promise<Miss | undefined> {
  if (update) {
    await makeFolder(path.dirname(snapshot));
    await writeText(snapshot, snapshotOf(tree, text));
    return undefined;
  }
  if (!existsSync(snapshot)) return missOf('snapshot', 'It has no snapshot yet. --update writes one', 'no snapshot');
  const departure = departureFrom(await readText(snapshot), tree, text);
  return departure && { ...missOf('snapshot', departure.message), ...departure, ...positionAt(text, departure.from) };
}
