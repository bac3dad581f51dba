import path from 'node:path';
import { Option, type Command } from 'commander';
import { NearmissError } from '../core/base/errors.ts';
import { convert, convertToFiles, TARGETS, type Target } from '../core/tools/convert.ts';
import { isSameFile, makeFolder, writeText } from '../node/files.ts';
import { withLanguageFlags } from './flags.ts';
import { loadLanguage, type LanguageFlags } from './input.ts';
import { asLines, writeGrammar, writeOut } from './output.ts';
import { printable } from './terminal.ts';

export function addConvertCommand(nearmiss: Command): void {
  withLanguageFlags(nearmiss.command('convert'))
    .description("print a grammar in another of this tool's notations, or for another tool")
    .argument('<grammar>', 'a grammar file or a built-in name')
    .addOption(new Option('--to <notation>').choices(TARGETS).makeOptionMandatory())
    .option('-o, --output <folder>', 'write all its files there, a lexer too, and print their names')
    .action(async (file: string, flags: LanguageFlags & { to: Target; output?: string }) => {
      const { grammar } = await loadLanguage(file, { ...flags, model: false, listsAll: true });
      const { to, output } = flags;
      const name = nameOf(file);
      if (output === undefined) return writeGrammar(file, convert(grammar, to, name));

      const { files, notes } = convertToFiles(grammar, to, name);
      const paths = files.map((each) => path.join(output, each.name));
      const included = [...grammar.lexicon.lexer.rules.map((rule) => rule.name), ...grammar.nonterminals]
        .flatMap(({ span }) => span.inFile?.name ?? [])
        .map((each) => path.join(path.dirname(flags.lexer ?? file), each));
      for (const source of new Set([file, ...included]))
        for (const target of paths)
          if (await isSameFile(source, target))
            throw new NearmissError(`${target} is a file of the grammar itself. Name another folder`);
      await makeFolder(output);
      for (const [at, { text }] of files.entries()) await writeText(paths[at], text);
      await writeGrammar(file, { text: '', notes });
      await writeOut(asLines(paths.map(printable)));
    });
}

/** tree-sitter's files all have one name, so theirs is that of the repository. */
function nameOf(file: string): string {
  const { name, dir } = path.parse(path.resolve(file));
  if (name !== 'grammar') return name.replace(/\.grammar$/, '');
  return /tree-sitter-([^/\\]+)[/\\]src$/.exec(dir)?.[1] ?? name;
}
