// Gathers a Lark file's definitions with those that it imports. What an import needs in turn is named `module__name`.
import { enforceLimit } from '../../base/limits.ts';
import { fail } from '../../grammar/failure.ts';
import type { Includes } from '../../grammar/syntax.ts';
import type { Located } from '../../base/text.ts';
import type { Builder } from '../importing/builder.ts';
import { mapLeaves, type Expression } from '../../grammar/expression.ts';
import { namedBy, readIncluded } from '../importing/files.ts';
import { LIBRARY } from './library.ts';
import { LarkReader, type LarkDefinition, type LarkFile } from './reader.ts';
import { FROM_LIBRARY } from './terminals.ts';

const OWN_MODULES = ['common', 'unicode', 'python', 'lark'];
const fileOf = (module: string) => `${module.replaceAll('.', '/')}.lark`;

export function larkIncludes(source: string): string[] {
  return namedBy(() => new LarkReader(source).read().imports.map(({ module }) => fileOf(module)));
}

export interface Gathered {
  definitions: Map<string, LarkDefinition>;
  declared: Located[];
}

export function gathered(builder: Builder, file: LarkFile, includes: Includes, depth = 0): Gathered {
  enforceLimit('grammarNesting', depth);
  const all: Gathered = { definitions: new Map(), declared: [...file.declared] };
  for (const module of new Set(file.imports.map((each) => each.module))) {
    const wanted = file.imports.filter((each) => each.module === module);
    if (OWN_MODULES.includes(module) && !Object.hasOwn(includes, fileOf(module))) {
      for (const { name, alias } of wanted)
        all.definitions.set(alias.text, fromLibrary(builder, `${module}.${name.text}`, alias));
      continue;
    }
    const read = readIncluded({ text: fileOf(module), span: wanted[0].name.span }, includes, (source) =>
      new LarkReader(source).read(),
    );
    const inner = gathered(builder, read, includes, depth + 1);
    const aliases = new Map(wanted.map(({ name, alias }) => [name.text, alias.text]));
    const renamed = (name: string) =>
      aliases.get(name) ?? name.replace(/^_?/, (mark) => `${mark}${module.replaceAll('.', '__')}__`);
    const renamedIn = (body: Expression): Expression =>
      mapLeaves(body, (leaf) =>
        leaf.kind === 'name' ? { ...leaf, text: renamed(leaf.text), arguments: leaf.arguments?.map(renamedIn) } : leaf,
      );
    for (const { name, body, parameters, priority } of inner.definitions.values())
      all.definitions.set(renamed(name.text), {
        name: { ...name, text: renamed(name.text) },
        body: renamedIn(body),
        parameters: parameters.map(renamed),
        priority,
        isImported: true,
      });
    all.declared.push(...inner.declared.map((name) => ({ ...name, text: renamed(name.text) })));
  }
  for (const definition of file.definitions) {
    const { name, body, change } = definition;
    const known = all.definitions.get(name.text);
    if (known && !change) fail(name.span, `${name.text} is already defined`, 'Use %override or %extend.');
    const extended = known &&
      change === '%extend' && {
        ...known,
        body: {
          kind: 'choice' as const,
          items: [body, known.body].flatMap((each) => (each.kind === 'choice' ? each.items : each)),
          span: body.span,
        },
      };
    all.definitions.set(name.text, extended || definition);
  }
  return all;
}

function fromLibrary(builder: Builder, path: string, name: Located): LarkDefinition {
  const { span } = name;
  if (LIBRARY.has(path))
    return { name, body: { kind: 'regex', text: path, flags: FROM_LIBRARY, span }, priority: 0, parameters: [] };
  builder.warn(
    span,
    `${path} is not known here, so it is spelt by its name`,
    'Keep that file of Lark beside this one.',
  );
  builder.syntax.caveats.push({ text: `${path} is not known here, and is spelt by its name` });
  return { name, body: { kind: 'literal', text: name.text, span }, priority: 0, parameters: [] };
}
