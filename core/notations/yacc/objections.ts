// What Bison and flex would refuse or warn of in a grammar that is read here. Conflicts are in tools/conflicts.
import type { Problem } from '../../base/errors.ts';
import type { Reference } from '../../grammar/expression.ts';
import { objectionsOf } from '../../grammar/problems.ts';
import { scan } from '../importing/cursor.ts';
import { withoutProse } from '../importing/stand-ins.ts';
import type { FlexFile } from './flex-reader.ts';
import { YACC, type Written, type YaccFile } from './reader.ts';

const { refusal, warning } = objectionsOf('Bison');

/** What only grmtools' dialect has. Its actions are Rust, and its tokens' names are in quotes. */
const GRMTOOLS = /^%(?:grmtools|epp|avoid_insert|actiontype)\b|^\w+\s*->/m;
const TYPING = /^%(?:token|term|type|nterm|left|right|nonassoc|precedence)$/;

const spelt = ({ kind, text }: Reference) => (kind === 'literal' ? `'${text}'` : text);

export function objectionsTo(source: string, file: YaccFile): Problem[] {
  if (GRMTOOLS.test(source)) return [];
  const types = typesIn(source, file);
  const isTyped = types.size > 0 || file.options.has('%union');
  const seen = new Set<string>();
  const redeclared = file.levels
    .flatMap(({ symbols }) => symbols)
    .flatMap((symbol) => {
      const isNew = !seen.has(spelt(symbol));
      seen.add(spelt(symbol));
      return isNew
        ? []
        : refusal(
            symbol.span,
            `${spelt(symbol)} has a precedence already`,
            'For a second use, give a new name to %prec.',
          );
    });
  const ofRules = [...file.rules.values()].flatMap(({ name, alternatives }) => [
    ...(file.tokens.has(name.text)
      ? [refusal(name.span, `${name.text} is a token, and has a rule`, 'Declare it with %type.')]
      : []),
    ...alternatives.flatMap((written) => [
      ...ofEmpty(written),
      ...ofValues(name.text, written, isTyped ? types : undefined),
      ...(isTyped ? ofDefaultAction(name.text, written, types) : []),
    ]),
  ]);
  return [...redeclared, ...ofRules];
}

/** By symbol, the `<type>` that a declaration gives it. */
function typesIn(source: string, { tokens }: YaccFile): Map<string, string> {
  const byAlias = new Map([...tokens.values()].map(({ name, alias }) => [`"${alias?.text}"`, name.text]));
  const types = new Map<string, string>();
  let declares = false;
  let type: string | undefined;
  for (const { kind, text } of scan(source, YACC)) {
    if (kind === 'directive' || text === ';') {
      declares = TYPING.test(text);
      type = undefined;
    } else if (declares && kind === 'comment' && text.startsWith('<')) type = text;
    else if (type !== undefined && kind === 'name') types.set(text, type);
    else if (type !== undefined && kind === 'string') types.set(byAlias.get(text) ?? `'${text.slice(1, -1)}'`, type);
  }
  return types;
}

const symbolAt = ({ parts }: Written, at: number) => {
  const part = parts.at(at);
  return part?.kind === 'name' || part?.kind === 'literal' ? part : undefined;
};

function ofEmpty(written: Written): Problem[] {
  const hasSymbols = written.parts.some((_, at) => symbolAt(written, at));
  return written.empty && hasSymbols ? [refusal(written.empty, '%empty stands beside symbols', 'Take it away.')] : [];
}

/** `types` is absent if the grammar has none. */
function ofValues(left: string, written: Written, types: ReadonlyMap<string, string> | undefined): Problem[] {
  return written.parts.flatMap(({ kind, text, span }, before) => {
    const references = kind === 'action' ? [...withoutProse(text).matchAll(/(?<!')\$(<[^>]*>)?(\$|\d+)/g)] : [];
    return references.flatMap(([reference, cast, number]) => {
      if (Number(number) > before)
        return refusal(span, `${reference} is past the ${before} before this action`, 'Count the symbols again.');
      const symbol = Number(number) > 0 ? symbolAt(written, Number(number) - 1) : undefined;
      const isResult = number === '$' && before === written.parts.length - 1;
      const name = isResult ? left : symbol && spelt(symbol);
      if (!types || cast || name === undefined || types.has(name)) return [];
      return refusal(span, `${reference} is the value of ${name}, which has no type`, `Declare it: %type <…> ${name}`);
    });
  });
}

function ofDefaultAction(left: string, written: Written, types: ReadonlyMap<string, string>): Problem[] {
  const { parts, span } = written;
  const type = types.get(left);
  const first = symbolAt(written, 0);
  if (type === undefined || parts.at(-1)?.kind === 'action') return [];
  const hint = 'Give it an action that sets $$.';
  if (parts.length === 0) return [warning(span, `${left} has a type, and this empty alternative no action`, hint)];
  if (!first || types.get(spelt(first)) === type) return [];
  return [warning(span, `with no action, ${left} gets the value of ${spelt(first)}, which is not a ${type}`, hint)];
}

export function objectionsToLexer({ rules, conditions }: FlexFile): Problem[] {
  const flex = objectionsOf('flex');
  const ended = new Set<string>();
  return rules.flatMap(({ name: { span }, modes, body }) =>
    modes.flatMap((mode) => {
      if (!conditions.includes(mode))
        return flex.warning(
          span,
          `the start condition ${mode} is not declared`,
          `Write %x ${mode} before the first %%.`,
        );
      const isRepeated = body.kind === 'end' && ended.has(mode);
      if (body.kind === 'end') ended.add(mode);
      return isRepeated ? flex.warning(span, `${mode} has a second rule for <<EOF>>`, 'Remove one.') : [];
    }),
  );
}
