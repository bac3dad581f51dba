// Follows the lexer's modes along a row of tokens that is being written.
import { cachedPer, getOrAdd } from '../base/collections.ts';
import type { Grammar, SymbolId } from '../grammar/grammar.ts';
import { firstModesOf, type Modes } from './modes.ts';
import { Scanner } from './scanner.ts';
import { spellingsOf } from './spellings.ts';
import { trialOf } from './trials.ts';

interface Traits {
  skipsSpaces: boolean;
  /** The terminals that may change it. */
  changers: Set<SymbolId>;
  spellings: Map<SymbolId, string | undefined>;
}

const traitsByMode = cachedPer<Grammar, Map<string, Traits>>(() => new Map());

function traitsOf(grammar: Grammar, top: string): Traits {
  return getOrAdd(traitsByMode(grammar), top, () => {
    const changing = grammar.lexicon.lexer.rules.filter(
      ({ modes, changes }) => changes.length > 0 && modes.includes(top),
    );
    return {
      skipsSpaces: !new Scanner(grammar, ' ').peek(0, undefined, { top, below: undefined }),
      changers: new Set(changing.flatMap(({ terminals }) => terminals)),
      spellings: new Map(),
    };
  });
}

/** Whether a space between tokens means nothing in a mode. */
export function skipsSpacesIn(grammar: Grammar, mode: string): boolean {
  return traitsOf(grammar, mode).skipsSpaces;
}

export class ModeWalk {
  modes: Modes;

  constructor(private readonly grammar: Grammar) {
    this.modes = firstModesOf(grammar.lexicon.lexer);
  }

  /** Whether it is in a mode of its own that reads spaces, as inside a string. */
  get isInText(): boolean {
    const { grammar, modes } = this;
    return modes.top !== grammar.lexicon.lexer.firstMode && !skipsSpacesIn(grammar, modes.top);
  }

  pass(terminal: SymbolId, text: string): void {
    if (traitsOf(this.grammar, this.modes.top).changers.has(terminal))
      this.modes = this.read(text)?.modes ?? this.modes;
  }

  /** The usual spelling, unless this mode has another for it, as it may for a closing quote. */
  spellingOf(terminal: SymbolId): string | undefined {
    const { grammar } = this;
    const { lexicon } = grammar;
    const { top } = this.modes;
    const usual = spellingsOf(grammar)[terminal];
    if (top === lexicon.lexer.firstMode) return usual;
    return getOrAdd(traitsOf(grammar, top).spellings, terminal, () => {
      if (usual !== undefined && this.read(usual)?.terminal === terminal) return usual;
      const rule = lexicon.lexer.rules.findIndex(
        ({ fate, modes, terminals }) => fate === 'token' && modes.includes(top) && terminals.includes(terminal),
      );
      return (rule >= 0 && trialOf(lexicon, rule).won) || usual;
    });
  }

  private read(text: string) {
    return new Scanner(this.grammar, text).peek(0, undefined, this.modes);
  }
}
