// What Lark would refuse in a grammar that is read here.
import type { Problem } from '../../base/errors.ts';
import type { Located } from '../../base/text.ts';
import { alternativesOf, bare, childrenOf, leavesOf, type Expression } from '../../grammar/expression.ts';
import { objectionsOf, problems } from '../../grammar/problems.ts';
import { readPattern } from '../../regular/javascript.ts';
import { contains } from '../../regular/pattern.ts';
import { fromPython } from './python-pattern.ts';
import { isTerminal, type LarkDefinition, type LarkFile } from './reader.ts';
import { widthsOf } from './terminals.ts';

const { refusal, doubt } = objectionsOf('Lark');

/** A pattern that is one character or one class, any number of times. */
const STARRED = /^(?:\[(?:[^\]\\]|\\.)+\]|\\?.)\*$/u;

const partsOf = (term: Expression): Expression[] => [term, ...childrenOf(term).flatMap(partsOf)];
const labelOf = (term: Expression) => (term.kind === 'sequence' ? term.label : undefined);

export function objectionsTo({ definitions, imports, ignored }: LarkFile): Problem[] {
  const known = new Set(imports.map(({ alias }) => alias.text));
  const found = definitions.flatMap((definition) => {
    const { name, change } = definition;
    const isStray = change !== undefined && !known.has(name.text);
    known.add(name.text);
    return [
      ...(isStray
        ? [refusal(name.span, `there is no ${name.text} to ${change.slice(1)}`, `Take ${change} away.`)]
        : []),
      ...ofDefinition(definition),
    ];
  });
  const bodies = [...definitions.map(({ body }) => body), ...ignored];
  return [...found, ...bodies.flatMap(leavesOf).flatMap(ofPattern), ...bodies.flatMap(partsOf).flatMap(ofCount)];
}

function ofDefinition({ name: { text, span }, body, isSpliced }: LarkDefinition): Problem[] {
  const alternatives: Expression[] = alternativesOf(body);
  const aliased = partsOf(body).filter(labelOf);
  const isInlined = text.startsWith('_') && !isTerminal(text);
  const found = aliased.flatMap((term) => {
    const remove = 'Take the alias away.';
    if (isTerminal(text)) return refusal(term.span, `${text} is a terminal, and has an alias`, remove);
    if (isInlined) return refusal(term.span, `${text} makes no node, and has an alias`, remove);
    return alternatives.includes(term) ? [] : refusal(term.span, 'an alias stands inside brackets', remove);
  });
  if (text.startsWith('__')) found.push(refusal(span, `${text} begins with two underscores`, 'Rename it.'));
  if (isInlined && isSpliced) found.push(refusal(span, `${text} has both ? and _`, 'Take one of the two away.'));
  return found;
}

function ofPattern(leaf: Expression): Problem[] {
  if (leaf.kind === 'literal' && leaf.text === '') return [refusal(leaf.span, 'a string is empty', 'Leave it out.')];
  if (leaf.kind !== 'regex') return [];
  const { text, flags, span } = leaf;
  const needsModule = (what: string) =>
    doubt(span, `Python's re has no ${what}`, 'Pass regex=True, or write it in another way.');
  if (/(?<!\\)(?:\\\\)*\\[pP]\{/.test(text)) return [needsModule('Unicode properties')];
  if (!text.includes('(?<')) return [];
  try {
    const pattern = readPattern(new RegExp(fromPython(text, flags), 'u'));
    const varies = contains(pattern, (part) => part.kind === 'behind' && new Set(widthsOf(part.item)).size > 1);
    return varies ? [needsModule('look behind of varying width')] : [];
  } catch {
    // A bad pattern is reported when it is compiled.
    return [];
  }
}

function ofCount(term: Expression): Problem[] {
  const isBackwards = term.kind === 'repeat' && term.max < term.min;
  return isBackwards ? [refusal(term.span, 'a range of counts runs backwards', 'Put the lesser first.')] : [];
}

/** For a terminal that the lexer has. */
export function emptyTerminal({ text, span }: Located, body: Expression): Problem {
  const found = refusal(span, `${text} can match the empty text`, 'Make it read something, and optional in the rules.');
  const only = bare(body);
  if (only.kind !== 'regex' || !STARRED.test(only.text) || only.span.inFile) return found;
  return problems.withPlus(found, only.span.from + only.text.length);
}

export function noStart({ span }: Located): Problem {
  return doubt(span, 'no rule is named start', 'Name one so, or pass start= to Lark.');
}
