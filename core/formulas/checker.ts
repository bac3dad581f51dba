// The one way into this folder: what a grammar's `@table` adds to its rules, and the checker that it becomes.
import type { Checker } from '../grammar/checker.ts';
import type { Grammar } from '../grammar/grammar.ts';
import type { Extender } from '../grammar/extension.ts';
import type { Includes } from '../grammar/syntax.ts';
import { inspect } from './constraints.ts';
import { lookUpNames, respellingsOf } from './names.ts';
import { addSignatures, type Signatures } from './signatures.ts';

export function tableExtender(includes: Includes): Extender {
  return (syntax, terminals, found) => {
    const additions = addSignatures(syntax, includes, terminals, found);
    return (
      additions && {
        rule: additions.rule,
        alternatives: additions.calls,
        name: additions.shape.name,
        varieties: additions.terminals,
        checkerOf: (grammar, rule) => checkerOf(grammar, additions.signaturesWith(rule)),
      }
    );
  };
}

function checkerOf(grammar: Grammar, signatures: Signatures): Checker {
  return {
    source: signatures.source,
    call: signatures.call,
    isFunction: (name) => signatures.functions.has(signatures.keyOf(name)),
    lookUpNames: (text, tokens) => lookUpNames(grammar, signatures, text, tokens),
    respellingsOf: (token, typed) => respellingsOf(grammar, signatures, token, typed),
    inspect: (word, spellings) => inspect(grammar, signatures, word, spellings),
  };
}
