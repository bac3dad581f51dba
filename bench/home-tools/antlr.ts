// Against the interpreters of antlr-ng.
import type { Grammar } from 'antlr-ng';
import { pathToFileURL } from 'node:url';
import {
  BailErrorStrategy,
  CharStream,
  CommonTokenStream,
  TerminalNode,
  Token,
  type LexerInterpreter,
  type ParseTree,
} from 'antlr4ng';
import {
  expressionsOf,
  LETTERS,
  randomOperators,
  randomPattern,
  randomRules,
  several,
  sideOf,
  textsOver,
} from './random-grammars.ts';
import { bracketed, REFUSED, tokensIn, treeOf, verdictOn, type Trials } from './trial.ts';

// The package's own entry fails to load, as it exports a type as a value.
const entry = pathToFileURL('node_modules/antlr-ng/dist/src/tool/index.js').href;
const tool = (await import(/* @vite-ignore */ entry)) as Record<'Grammar' | 'LexerGrammar', typeof Grammar>;

const STYLE = {
  atoms: ["'a'", "'b'", "'c'", "'ab'", '[ab]', '~[a]', '.', 'PART'],
  marks: ['?', '*', '+', '*?', '+?', '??'],
  space: ' ',
};

export interface Loaded {
  grammar: Grammar;
  errors: string[];
  warnings: string[];
}

/** A parser grammar takes its vocabulary from `lexer`. */
export function loaded(source: string, lexer?: Grammar): Loaded {
  const grammar = new tool[source.startsWith('lexer') ? 'LexerGrammar' : 'Grammar'](source);
  const result: Loaded = { grammar, errors: [], warnings: [] };
  const { errorManager } = grammar.tool;
  const textOf = (message: Parameters<typeof errorManager.getMessageTemplate>[0]) =>
    errorManager.getMessageTemplate(message)?.render() ?? '';
  errorManager.removeListeners();
  errorManager.addListener({
    errorManager,
    info: () => undefined,
    error: (message) => void result.errors.push(textOf(message)),
    warning: (message) => void result.warnings.push(textOf(message)),
  });
  if (lexer) grammar.importVocab(lexer);
  grammar.tool.process(grammar, false);
  return result;
}

function processed(source: string): Grammar | undefined {
  const { grammar } = loaded(source);
  return grammar.tool.getNumErrors() === 0 ? grammar : undefined;
}

/** The files are a combined grammar, or a parser and its lexer. */
export function antlrVerdicts(files: readonly { text: string }[], texts: readonly string[]): boolean[] {
  const lexer = files.length > 1 ? loaded(files[1].text) : undefined;
  const parser = loaded(files[0].text.replace(/^options \{ tokenVocab.*/m, ''), lexer?.grammar);
  const complaints = [parser, lexer].flatMap((each) => (each ? [...each.errors, ...each.warnings] : []));
  if (complaints.length > 0) throw new Error(complaints.join('\n'));
  return texts.map((text) => parsed(parser.grammar, text, lexer?.grammar) !== REFUSED);
}

/** It throws at its first error, where ANTLR would drop a character and go on. */
function lexerOf(grammar: Grammar, text: string): LexerInterpreter {
  const lexer = grammar.createLexerInterpreter(CharStream.fromString(text));
  lexer.notifyListeners = (error) => {
    throw error;
  };
  return lexer;
}

function tokensOf(grammar: Grammar, text: string): string {
  const lexer = lexerOf(grammar, text);
  const read = [] as string[];
  try {
    for (let token; (token = lexer.nextToken()).type !== Token.EOF;)
      if (token.channel === Token.DEFAULT_CHANNEL)
        read.push(`${lexer.vocabulary.getSymbolicName(token.type)}@${token.stop + 1}`);
  } catch {
    read.push(REFUSED);
  }
  return read.join(' ');
}

function parsed(grammar: Grammar, text: string, lexer = grammar): string {
  const written = (node: ParseTree): string =>
    node instanceof TerminalNode
      ? node.getText()
      : bracketed(several(node.getChildCount(), (at) => written(node.getChild(at) as ParseTree)));
  try {
    const parser = grammar.createParserInterpreter(new CommonTokenStream(lexerOf(lexer, text)));
    parser.removeErrorListeners();
    parser.errorHandler = new BailErrorStrategy();
    return written(parser.parse(0).getChild(0) as ParseTree);
  } catch (error) {
    if (error instanceof RangeError) throw error;
    return REFUSED;
  }
}

function askingOf(source: string, texts: readonly string[], ask: (grammar: Grammar, text: string) => string) {
  return () => {
    const grammar = processed(source);
    try {
      return grammar && texts.map((text) => ask(grammar, text));
    } catch {
      // Some indirect left recursion is let through, and overflows the stack.
      return undefined;
    }
  };
}

export const ANTLR_TRIALS: Trials = {
  'ANTLR: tokens'(random) {
    const types = new Map<string, string>();
    const ruleOf = (name: string, commands: readonly string[]) => {
      const command =
        name === 'T0' ? '' : random.pick(['', '', '', 'skip', 'channel(HIDDEN)', 'more', 'type(T0)', ...commands]);
      types.set(name, command.includes('type') ? 'T0' : name);
      const body = several(command ? 1 : 1 + random.below(2), () => randomPattern(random, STYLE)).join(' | ');
      return `${name} : ${body}${command && ` -> ${command}`} ;`;
    };
    const lexer = [
      `lexer grammar L;${random.below(4) === 0 ? ' options { caseInsensitive = true; }' : ''}`,
      ...several(4, (at) => ruleOf(`T${at}`, ['pushMode(INNER)', 'more, pushMode(INNER)', 'mode(INNER)'])),
      `fragment PART : ${random.pick(["'a' PART? 'b'", "'c' (PART | .)*? 'b'", "'b'+"])} ;`,
      'mode INNER;',
      ...several(3, (at) => ruleOf(`U${at}`, ['popMode', 'popMode', 'pushMode(DEFAULT_MODE)'])),
    ].join('\n');
    const texts = textsOver(random, [...LETTERS, ...LETTERS, 'A']);
    return {
      files: { 'P.g4': 'parser grammar P; options { tokenVocab = L; } top : .* EOF ;', 'L.g4': lexer },
      texts,
      theirs: askingOf(lexer, texts, tokensOf),
      ours: (language, text) => tokensIn(language, text, (rule) => types.get(rule) as string),
    };
  },

  'ANTLR: precedence'(random) {
    const operators = randomOperators(random);
    const sides = operators.map((shape) => `${random.pick(['', '', '<assoc=right> '])}${sideOf(shape)}`);
    const source = `grammar G;\ntop : e EOF ;\ne : ${sides.join(' | ')} | 'x' ;`;
    const texts = expressionsOf(random, operators);
    return { files: { 'G.g4': source }, texts, theirs: askingOf(source, texts, parsed), ours: treeOf };
  },

  'ANTLR: verdicts'(random) {
    const rules = randomRules(random, ["'a'", "'b'", "'ab'", 'WORD', 'other']).map(
      ([name, sides]) => `${name} : ${sides.map((side) => side.join(' ')).join(' | ')} ;`,
    );
    const source = [
      'grammar G;',
      'whole : top EOF ;',
      ...rules,
      "other : ~'a' ;",
      "WORD : [bc] 'c'* ;",
      "SPACE : ' ' -> skip ;",
    ].join('\n');
    const texts = textsOver(random, [...LETTERS, ' ']);
    const verdict = (grammar: Grammar, text: string) => (parsed(grammar, text) === REFUSED ? REFUSED : 'valid');
    return { files: { 'G.g4': source }, texts, theirs: askingOf(source, texts, verdict), ours: verdictOn };
  },
};
