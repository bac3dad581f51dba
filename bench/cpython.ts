// CPython as the judge of the Python grammar.
import { spawnSync } from 'node:child_process';

const JUDGE = `
import ast, json, sys, warnings
warnings.simplefilter("ignore")
def parses(text):
    try:
        ast.parse(text)
        return True
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return False
print(json.dumps([parses(text) for text in json.load(sys.stdin.buffer)]))`;

const TREES = `
import ast, hashlib, json, sys, warnings
warnings.simplefilter("ignore")
def digest(text):
    try:
        return hashlib.sha1(ast.dump(ast.parse(text)).encode()).hexdigest()
    except (SyntaxError, ValueError):
        return None
print(json.dumps([digest(text) for text in json.load(sys.stdin.buffer)]))`;

const FUNCTIONS = `
import ast, json, pathlib, sysconfig
found = []
for path in sorted(pathlib.Path(sysconfig.get_path("stdlib")).glob("*.py")):
    source = path.read_text(encoding="utf8")
    lines = source.split("\\n")
    for node in ast.parse(source).body:
        if isinstance(node, ast.FunctionDef):
            found.append("".join(line + "\\n" for line in lines[node.lineno - 1 : node.end_lineno]))
print(json.dumps(found))`;

const STANDARD_LIBRARY = `
import json, pathlib, sysconfig, tokenize
modules = {}
for path in sorted(pathlib.Path(sysconfig.get_path("stdlib")).rglob("*.py")):
    if "site-packages" not in path.parts:
        try:
            with tokenize.open(path) as source:
                modules[str(path)] = source.read()
        except (SyntaxError, UnicodeDecodeError):
            pass
print(json.dumps(modules))`;

export class CPython {
  constructor(private readonly command = process.env.PYTHON ?? 'python3') {}

  /** As major and minor, or undefined if there is no such command. */
  version(): [number, number] | undefined {
    const { status } = spawnSync(this.command, ['--version']);
    return status === 0 ? this.run('import sys; print(list(sys.version_info[:2]))') : undefined;
  }

  accepts(texts: readonly string[]): boolean[] {
    return this.run(JUDGE, JSON.stringify(texts));
  }

  /** A digest of each text's syntax tree, or null if it has none. */
  treesOf(texts: readonly string[]): (string | null)[] {
    return this.run(TREES, JSON.stringify(texts));
  }

  /** The outermost functions of the standard library's top-level modules. */
  libraryFunctions(): string[] {
    return this.run(FUNCTIONS);
  }

  /** The source of each module, tests included, by its path. */
  standardLibrary(): Record<string, string> {
    return this.run(STANDARD_LIBRARY);
  }

  private run<Result>(program: string, input = ''): Result {
    const { status, stdout, stderr } = spawnSync(this.command, ['-c', program], {
      input,
      encoding: 'utf8',
      maxBuffer: 1 << 30,
    });
    if (status !== 0) throw new Error(`${this.command} failed: ${stderr}`);
    return JSON.parse(stdout) as Result;
  }
}
