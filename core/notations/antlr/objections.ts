// What ANTLR would refuse or warn of in a grammar that is read here. Recursion and loops are in tools/lints.
import { getOrAdd } from '../../base/collections.ts';
import type { Problem } from '../../base/errors.ts';
import type { Located, Span } from '../../base/text.ts';
import { bare, childrenOf, leavesOf, namesIn, type Expression } from '../../grammar/expression.ts';
import { objectionsOf, problems } from '../../grammar/problems.ts';
import { mayBeEmpty } from '../../grammar/token-bodies.ts';
import { bodyOf, FIRST_MODE, isTokenName, type AntlrFile, type AntlrRule } from './reader.ts';

const { refusal, warning } = objectionsOf('ANTLR');

const RESERVED = /^(?:DEFAULT_MODE|DEFAULT_TOKEN_CHANNEL|EOF|HIDDEN|MAX_CHAR_VALUE|MIN_CHAR_VALUE|MORE|SKIP)$/;
const PLAIN_COMMANDS = ['skip', 'more', 'popMode'];

/** `rules` are those that count, of all the files. */
export function objectionsTo(files: readonly AntlrFile[], rules: readonly AntlrRule[]): Problem[] {
  const tokens = rules.filter(({ name }) => isTokenName(name.text));
  const parsed = rules.filter(({ name }) => !isTokenName(name.text));
  const names = new Set([
    ...rules.map(({ name }) => name.text),
    ...files.flatMap(({ declared }) => declared.map(({ text }) => text)),
  ]);
  return [
    ...files.flatMap(ofFile),
    ...ofEmptyTokens(tokens),
    ...tokens.flatMap((rule) => ofCommands(rule, files, names)),
    ...ofAlternativeLabels(parsed),
    ...parsed.flatMap((rule) => ofLabels(rule, names)),
    ...ofParserLeaves(files, parsed, tokens),
  ];
}

function ofFile({ kind, rules, modes, channels, faults }: AntlrFile): Problem[] {
  const found = faults.map(({ isRefused, span, reason, hint }) => (isRefused ? refusal : warning)(span, reason, hint));
  const seen = new Set<string>();
  for (const { name } of rules) {
    const { text, span } = name;
    if (seen.has(text))
      found.push(refusal(span, `${text} is defined twice`, 'Here the first counts. Join the two with |.'));
    seen.add(text);
    if (RESERVED.test(text)) found.push(refusal(span, `${text} is a name of its own`, 'Rename it.'));
    if (kind !== 'combined' && isTokenName(text) === (kind === 'parser'))
      found.push(refusal(span, `${text} cannot stand in a ${kind} grammar`, 'Move it to the other file.'));
  }
  const split = 'Split the grammar into a lexer grammar and a parser grammar.';
  for (const { text, span } of kind === 'lexer' ? [] : [...modes, ...channels])
    found.push(refusal(span, `only a lexer grammar may declare ${text}`, split));
  for (const { text, span } of modes)
    if (!rules.some(({ mode, isFragment }) => mode === text && !isFragment))
      found.push(refusal(span, `the mode ${text} has no token`, 'Give it one, or remove it.'));
  return found;
}

function ofEmptyTokens(tokens: readonly AntlrRule[]): Problem[] {
  const parts = new Map(tokens.map((rule) => [rule.name.text, bodyOf(rule)]));
  const known = new Map<string, boolean>();
  return tokens.flatMap((rule) => {
    const { text, span } = rule.name;
    if (rule.isFragment || !mayBeEmpty(bodyOf(rule), parts, known)) return [];
    const found = warning(
      span,
      `${text} can match the empty text`,
      'Its lexer may then never end. Make it read something.',
    );
    const only = bare(bodyOf(rule));
    const isStar = only.kind === 'repeat' && only.max > 1 && !only.isLazy && !mayBeEmpty(only.item, parts, known);
    return isStar && !span.inFile ? problems.withPlus(found, only.span.to - 1) : found;
  });
}

function ofCommands(rule: AntlrRule, files: readonly AntlrFile[], names: ReadonlySet<string>): Problem[] {
  const declared = (key: 'modes' | 'channels') => files.flatMap((file) => file[key].map(({ text }) => text));
  const modes = [FIRST_MODE, ...declared('modes')];
  const known: Record<string, readonly string[] | undefined> = {
    mode: modes,
    pushMode: modes,
    type: ['EOF', ...names],
    channel: ['HIDDEN', 'DEFAULT_TOKEN_CHANNEL', ...declared('channels')],
  };
  const commands = rule.alternatives.flatMap((each) => each.commands);
  const found = commands.flatMap(({ name, argument, span }) => {
    const values = Object.hasOwn(known, name) ? known[name] : undefined;
    if (!values && !PLAIN_COMMANDS.includes(name))
      return /^\p{Lu}/u.test(name)
        ? []
        : refusal(span, `there is no command ${name}`, `Use ${[...PLAIN_COMMANDS, ...Object.keys(known)].join(', ')}.`);
    if ((values === undefined) !== (argument === undefined))
      return refusal(
        span,
        `${name} takes ${values ? 'an' : 'no'} argument`,
        'Write it like this: -> skip, pushMode(INNER)',
      );
    if (!values || !argument || values.includes(argument) || /^\d+$/.test(argument)) return [];
    return refusal(span, `${name} does not know ${argument}`, 'Declare it, or mend its spelling.');
  });
  const first = commands.at(0);
  if (first && rule.isFragment)
    found.push(
      warning(first.span, `${rule.name.text} is a fragment, so its command is never run`, 'Move it to the token.'),
    );
  if (first && rule.alternatives.length > 1)
    found.push(
      refusal(
        first.span,
        `${rule.name.text} has a command and several alternatives`,
        'Put them in brackets before it.',
      ),
    );
  return found;
}

const capitalized = (name: string) => name[0].toUpperCase() + name.slice(1);

function ofAlternativeLabels(rules: readonly AntlrRule[]): Problem[] {
  const contexts = new Set(rules.map(({ name }) => capitalized(name.text)));
  const owners = new Map<string, string>();
  return rules.flatMap(({ name, alternatives }) => {
    const found = alternatives.flatMap(({ label, body: { span } }) => {
      if (label === undefined) return [];
      const owner = getOrAdd(owners, capitalized(label), () => name.text);
      if (contexts.has(capitalized(label)))
        return refusal(span, `the label ${label} is the name of a rule`, 'Rename it.');
      return owner === name.text ? [] : refusal(span, `${owner} has the label ${label} too`, 'Rename one of the two.');
    });
    const isPartial = new Set(alternatives.map(({ label }) => label === undefined)).size > 1;
    if (isPartial)
      found.push(refusal(name.span, `only some alternatives of ${name.text} have a label`, 'Label all, or none.'));
    return found;
  });
}

const labelledIn = (term: Expression): Expression[] => [
  ...(term.field === undefined ? [] : [term]),
  ...childrenOf(term).flatMap(labelledIn),
];

/** What a label holds: a token, or a rule of some name. It is undefined for a block that is no set of tokens. */
function holdingOf(term: Expression): string | undefined {
  if (term.kind === 'name' && !isTokenName(term.text)) return term.text;
  if (term.kind !== 'choice') return 'a token';
  const isToken = (item: Expression) => childrenOf(bare(item)).length === 0 && holdingOf(bare(item)) === 'a token';
  return term.items.every(isToken) ? 'a token' : undefined;
}

function ofLabels({ alternatives }: AntlrRule, names: ReadonlySet<string>): Problem[] {
  const held = new Map<string, string>();
  return alternatives.flatMap(({ body, label: scope }) =>
    labelledIn(body).flatMap((term) => {
      const { field = '', span } = term;
      const holding = holdingOf(term);
      if (names.has(field)) return refusal(span, `the label ${field} is the name of a rule or a token`, 'Rename it.');
      if (holding === undefined)
        return refusal(span, `the label ${field} is on a block that is no set of tokens`, 'Label the symbols in it.');
      const before = getOrAdd(held, `${scope} ${field}`, () => holding);
      return before === holding
        ? []
        : refusal(span, `the label ${field} holds both ${before} and ${holding}`, 'Use two labels.');
    }),
  );
}

function ofParserLeaves(
  files: readonly AntlrFile[],
  rules: readonly AntlrRule[],
  tokens: readonly AntlrRule[],
): Problem[] {
  const fragments = new Set(tokens.flatMap(({ name, isFragment }) => (isFragment ? name.text : [])));
  const texts = new Set(
    tokens.flatMap((rule) => leavesOf(bodyOf(rule)).flatMap((leaf) => (leaf.kind === 'literal' ? leaf.text : []))),
  );
  const hasVocabulary = tokens.length > 0 && files.every(({ kind }) => kind !== 'combined');
  for (const { text } of files.flatMap(({ declared }) => declared)) fragments.delete(text);
  const unknown = ({ text, span }: Located) =>
    refusal(span, `the lexer has no rule for '${text}', and a parser grammar cannot make one`, 'Give it a lexer rule.');
  const misplaced = (span: Span) =>
    refusal(span, 'a set of characters stands in a parser rule', 'Here it is any token. Give it a lexer rule.');
  return rules.map(bodyOf).flatMap((body) => [
    ...leavesOf(body).flatMap((leaf) => {
      if (leaf.kind === 'set' && leaf.caseless) return misplaced(leaf.span);
      return hasVocabulary && leaf.kind === 'literal' && !texts.has(leaf.text) ? unknown(leaf) : [];
    }),
    ...namesIn(body)
      .filter(({ text }) => fragments.has(text))
      .map(({ text, span }) =>
        warning(span, `${text} is a fragment, and so never a token`, 'Take the word fragment away.'),
      ),
  ]);
}
