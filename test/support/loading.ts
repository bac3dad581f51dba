// Whether a grammar's own tool takes it. Each function gives the tool's complaint for each source, or '' for none.
import { spawnSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { folderWith } from './cli.ts';

const PYTHON = process.env.PYTHON ?? 'python3';
const LARK = `
import json, sys, lark
def complaint(source):
    try: return lark.Lark(source) and ""
    except Exception as error: return repr(error)
print(json.dumps([complaint(source) for source in json.load(sys.stdin)]))`;

export const hasLark = spawnSync(PYTHON, ['-c', 'import lark']).status === 0;

export const COMPLAINTS = {
  async antlr(sources) {
    // The package's own entry fails to load, as it exports a type as a value.
    const entry = pathToFileURL('node_modules/antlr-ng/dist/src/tool/index.js').href;
    const { Grammar } = await import(/* @vite-ignore */ entry);
    return sources.map((source) => {
      const errors = [];
      const grammar = new Grammar(source);
      const ignore = () => undefined;
      const error = ({ issueCode, args }) => errors.push(`${issueCode} ${args}`);
      grammar.tool.errorManager.addListener({ info: ignore, warning: ignore, error });
      grammar.tool.process(grammar, false);
      return grammar.tool.getNumErrors() === 0 ? '' : `Errors: ${errors.join()}`;
    });
  },

  async yacc(sources) {
    return sources.map((source) => {
      const cwd = folderWith({ 'a.y': source });
      const { status, stderr } = spawnSync('bison', ['-fsyntax-only', 'a.y'], { cwd, encoding: 'utf8' });
      return status === 0 ? '' : stderr;
    });
  },

  async lark(sources) {
    return JSON.parse(spawnSync(PYTHON, ['-c', LARK], { input: JSON.stringify(sources), encoding: 'utf8' }).stdout);
  },
};
