import { LimitError } from './errors.ts';

/** Every size past which input is refused. docs/limits.md states them for users. */
export const LIMITS = {
  fileBytes: { max: 50_000_000, what: 'bytes in a file' },
  requestBytes: { max: 100_000_000, what: 'bytes in a request to `serve`' },
  fileLength: { max: 50_000_000, what: 'characters in a text to fix' },
  textLength: { max: 5_000_000, what: 'characters in a snippet' },
  linkLength: { max: 200_000, what: 'characters in a link' },
  linkBytes: { max: 2_000_000, what: 'bytes of text in a link' },
  lookahead: { max: 250_000, what: 'characters that a pattern can look ahead in a long file' },
  tokens: { max: 1_000, what: 'tokens to repair or complete' },
  countedLength: { max: 500, what: 'tokens in the sentences to count or compare' },
  samples: { max: 100_000, what: 'sentences in a sample' },
  regions: { max: 200, what: 'broken regions in a text' },
  holes: { max: 64, what: 'holes' },
  radius: { max: 12, what: 'edits of radius' },
  grammarLength: { max: 1_000_000, what: 'characters in a grammar' },
  grammarNesting: { max: 100, what: 'nested groups in a rule' },
  xmlNesting: { max: 100, what: 'nested elements in a JFLAP file' },
  globNesting: { max: 20, what: 'nested brackets in a pattern of file names' },
  patternLength: { max: 50_000, what: 'characters in a token pattern' },
  patternNesting: { max: 300, what: 'nested groups and repetitions in a pattern' },
  lexerSteps: { max: 200_000_000, what: 'steps of a lexer over one text' },
  lexerStates: { max: 500_000, what: "states in the automaton of a lexer's rules" },
  tokenNesting: { max: 500, what: 'nested calls of lexer rules in one token' },
  patternTime: { max: 1_000, what: 'milliseconds for a pattern to match' },
  listSymbols: { max: 10_000, what: 'symbols in a separated list, once it is written out' },
  repetitions: { max: 1_000, what: 'symbols in a counted repetition' },
  rules: { max: 20_000, what: 'rules in a normalized grammar' },
  terminals: { max: 4_000, what: 'terminals in a grammar' },
  chartMegabytes: { max: 1_024, what: 'megabytes of chart' },
  parserItems: { max: 30_000_000, what: 'parser items' },
  parserSteps: { max: 2_000, what: 'parser steps for each token of a text too long to repair' },
  textNesting: { max: 10_000, what: 'nested brackets in a text whose trees are built' },
  constituents: { max: 2_000_000, what: 'constituents in a long text whose trees `parse` builds' },
  forestNodes: { max: 3_000_000, what: 'links in a parse forest' },
  referenceStates: { max: 400, what: 'automaton states for the reference engine' },
  referenceRules: { max: 200_000, what: 'Chomsky normal form rules for the reference engine' },
  productRules: { max: 2_000_000, what: 'rules or entries in an intersection with an automaton' },
  lr0States: { max: 50_000, what: 'states in an LR(0) automaton' },
  lr1States: { max: 10_000, what: 'states in an LR(1) automaton' },
  transformSteps: { max: 1_000, what: 'steps of left factoring' },
  derivationSymbols: { max: 5_000_000, what: 'symbols in all the forms of a derivation' },
  latticeStates: { max: 4_000, what: 'states in a drawn lattice' },
  matrixStates: { max: 1_000, what: 'states in a drawn matrix' },
  treeNodes: { max: 20_000, what: 'nodes in a drawn tree' },
  slides: { max: 100, what: 'slides of one figure' },
  nfaSteps: { max: 200_000, what: 'steps to unfold an NFA' },
  chartGoals: { max: 2_000_000, what: 'chart entries to count over' },
  dfaArcs: { max: 60_000_000, what: 'arcs of partial DFAs' },
  sliceArcs: { max: 12_000_000, what: "arcs in the DFAs of a grammar's sentences" },
  memoryMegabytes: { max: 3_072, what: 'megabytes of memory in the command or the engine' },
  silentSeconds: { max: 20, what: "seconds in which the window's engine takes no message" },
} as const;

export function enforceLimit(name: keyof typeof LIMITS, size: number): void {
  const { max, what } = LIMITS[name];
  if (size > max) {
    throw new LimitError(`${size.toLocaleString('en-US')} ${what}: the limit is ${max.toLocaleString('en-US')}`);
  }
}
