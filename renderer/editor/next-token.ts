import { autocompletion } from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import type { Expectation } from '../../core/protocol/index.ts';

/** On Ctrl+Space, offers the tokens that the grammar can take after the text before the cursor. */
export function nextToken(ask: (before: string) => Promise<Expectation[]>): Extension {
  return autocompletion({
    activateOnTyping: false,
    icons: false,
    override: [
      async (context) => {
        const word = context.matchBefore(/[\p{L}\p{M}\p{N}_]+/u);
        const optionsAt = async (from: number) =>
          (await ask(context.state.sliceDoc(0, from))).flatMap(({ token, text, rules }) =>
            text?.trim() ? { label: text, displayLabel: token, detail: rules.join(', ') } : [],
          );
        // Complete the word at the cursor if some token starts with it. Otherwise offer what can follow that word.
        const endings = word
          ? (await optionsAt(word.from)).filter(({ label }) => label.startsWith(word.text) && label !== word.text)
          : [];
        if (word && endings.length > 0) return { from: word.from, options: endings };
        const spaced = (label: string) => (word && /^[\p{L}\p{M}\p{N}_]/u.test(label) ? ` ${label}` : label);
        return {
          from: context.pos,
          options: (await optionsAt(context.pos)).map((option) => ({ ...option, apply: spaced(option.label) })),
        };
      },
    ],
  });
}
