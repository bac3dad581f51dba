// Bundles the VS Code extension with its server, and packs it into the folder that is given, or release/.
import { createVSIX } from '@vscode/vsce';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { build } from 'vite';

const cwd = mkdtempSync(path.join(tmpdir(), 'nearmiss-'));
const target = path.resolve(process.argv[2] ?? 'release');
const output = { format: 'cjs', entryFileNames: 'extension.cjs' };
await build({
  configFile: false,
  logLevel: 'warn',
  ssr: { noExternal: true },
  build: {
    ssr: 'editors/vscode/extension.ts',
    outDir: cwd,
    emptyOutDir: true,
    rolldownOptions: { external: ['vscode'], output },
  },
});
await build({
  ssr: { noExternal: true, external: ['onnxruntime-node', 'webgpu'] },
  build: { outDir: path.join(cwd, 'server'), emptyOutDir: true },
});
writeFileSync(path.join(cwd, 'server', 'package.json'), '{ "type": "module" }\n');
cpSync('assets/models', path.join(cwd, 'assets', 'models'), { recursive: true });
for (const file of ['editors/vscode/package.json', 'editors/vscode/README.md', 'LICENSE'])
  cpSync(file, path.join(cwd, path.basename(file)));
writeFileSync(path.join(cwd, '.vscodeignore'), '');
mkdirSync(target, { recursive: true });
await createVSIX({
  cwd,
  packagePath: path.join(target, 'nearmiss.vsix'),
  dependencies: false,
  allowMissingRepository: true,
});
rmSync(cwd, { recursive: true });
