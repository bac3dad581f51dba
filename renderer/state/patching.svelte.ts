import { messageOf } from '../../core/base/errors.ts';
import type { TextEdit } from '../../core/base/text.ts';
import type { Patch, SuggestResult } from '../../core/tools/patches/suggest.ts';
import { appendixOf, exampleLine } from '../../core/notations/example-lines.ts';
import { isOwn } from '../../core/grammar/syntax.ts';
import type { EngineClient } from '../../core/protocol/client.ts';
import type { GrammarSource } from '../../core/protocol/protocol.ts';
import { Revision } from '../../core/base/edits.ts';

export interface Inquiry {
  grammar: GrammarSource;
  /** Without one, the patches are for the grammar's own tests, or its ambiguity. */
  example?: { expectation: 'valid' | 'invalid'; text: string };
  /** Absent while it is being looked for. */
  result?: Pick<SuggestResult, 'patches' | 'notes'>;
}

/** The search for changes to the grammar that the user has asked for. */
export class Patching {
  inquiry = $state.raw<Inquiry>();
  private controller = new AbortController();

  constructor(private readonly client: EngineClient) {}

  async start(grammar: GrammarSource, example?: Inquiry['example']): Promise<void> {
    this.close();
    const { signal } = (this.controller = new AbortController());
    this.inquiry = { grammar, example };
    const result = await this.client
      .call('suggest', { grammar, ...(example && { [example.expectation]: [example.text] }) }, { signal })
      .catch((error: unknown) => ({ patches: [], notes: [`${messageOf(error)}.`] }));
    if (!signal.aborted) this.inquiry = { grammar, example, result };
  }

  close(): void {
    this.controller.abort();
    this.inquiry = undefined;
  }
}

/** With the text as a test, where the notation can hold it. */
export function editsOf({ grammar: { source, notation }, example }: Inquiry, { text, edits }: Patch): TextEdit[] {
  const line = example && isOwn(notation) && exampleLine(notation, example);
  if (!line) return edits;
  return Revision.of(source, edits).with([
    { from: text.length, to: text.length, insert: appendixOf(text, notation, line) },
  ]).edits;
}
