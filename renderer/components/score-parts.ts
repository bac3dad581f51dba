// A repair's score in plain words, in its two halves: how likely its text is, and how likely the slip.
import { isOfSource, type Part, type Suggestion } from '../../core/protocol/index.ts';

const PARTS: Record<Part, [name: string, meaning: string]> = {
  letters: ['spelling', 'How much more usual its characters are, in this text and in its language'],
  shapes: ['spacing', 'How much more usual its punctuation and blanks are, in code and inside strings'],
  kinds: ['kinds of token', 'How much more like the rest of this text the order of its tokens is'],
  words: ['words', 'Whether the words and operators that it spells are known from elsewhere'],
  enclosed: ['enclosed', 'It takes punctuation of the code into a string or a comment'],
  ngram: ['order of tokens', 'How much more usual the order of its tokens is'],
  indentation: ['indentation', 'How much better its indentation agrees with its brackets and with the other lines'],
  likeness: ['like items', 'How much more alike it leaves the items of a list'],
  comments: ['comment', 'It makes a comment of what was typed as code, or code of a comment'],
  rules: ['rule weights', "How likely the grammar's rule weights make its tree"],
  fit: ['arguments', 'How well the arguments and operands suit their functions and operators'],
  further: ['rest of the file', 'Another repair lets the parser get further'],
  lm: ['model', 'How much likelier the language model finds it than the first repair was'],
  characters: ['keystrokes', 'How often such a key is lost, doubled, stray, wrong or swapped'],
  finish: ['cut short', 'How often a text is cut short, and how much its ending makes up'],
  repeated: ['repeated', 'The same slip is made more than once'],
  localizer: ['localizer', 'The odds of each edit, as the first network sees the snippet'],
  reranker: ['reranker', 'What the second network makes of the edits together'],
  counts: ['counts', 'How often people have made these edits in such places'],
  features: ['edits together', 'Which edits come together, and where'],
  edits: ['edits', 'Each edit counts the same'],
  costs: ['token edits', 'What edits of these sorts cost, as fitted and as the grammar says'],
  dropped: ['dropped', 'How much the values that it takes out say'],
  needless: ['needless', 'Some of its edits alone are a likelier repair'],
  moves: ['moves', 'How often parts are put in the wrong place'],
  rewrites: ['rewrites', 'What the grammar says these rewrites cost'],
  gesture: ['habit', 'One cause, such as a paste, explains many of the edits'],
  foreseen: ['looked right', 'Who leaves out a token still types likely text, so some of the gain is taken back'],
  agreement: ['other ways', 'There is more than one way to have mistyped this text'],
};

export interface Half {
  title: string;
  total: string;
  parts: { name: string; meaning: string; amount: string }[];
}

export function signed(amount: number): string {
  return `${amount < 0 ? '−' : '+'}${Math.abs(amount).toFixed(1)}`;
}

/** A half with no part is left out, as a completion's slip is. So is a part too small to show. */
export function halvesOf({ parts }: Pick<Suggestion, 'parts'>): Half[] {
  const present = (Object.keys(PARTS) as Part[]).filter((part) => part in parts);
  const halfOf = (title: string, own: Part[]): Half[] => {
    const total = signed(own.reduce((sum, part) => sum + parts[part], 0));
    const all = own.map((part) => ({ name: PARTS[part][0], meaning: PARTS[part][1], amount: signed(parts[part]) }));
    return own.length > 0 ? [{ title, total, parts: all.filter(({ amount }) => amount.slice(1) !== '0.0') }] : [];
  };
  return [
    ...halfOf('How much likelier this text is', present.filter(isOfSource)),
    ...halfOf(
      'How likely the slip is',
      present.filter((part) => !isOfSource(part)),
    ),
  ];
}
