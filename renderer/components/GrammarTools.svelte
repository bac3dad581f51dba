<script lang="ts">
  import type { Target } from '../../core/protocol/index.ts';
  import type { Workbench } from '../state/workbench.svelte.ts';
  import Menu from './Menu.svelte';

  const { workbench }: { workbench: Workbench } = $props();

  const exporting = (target: Target | 'railroad') => () => workbench.attempt(() => workbench.folders.export(target));
  const TOOLS: Record<string, () => unknown> = {
    'Compare with a file…': () => workbench.attempt(() => workbench.files.compare()),
    'Mend its tests, or an ambiguity…': () => workbench.suggest(),
    'Convert to the native notation': () => workbench.convert('nmg'),
    'Convert to the plain notation': () => workbench.convert('tidy'),
    'Convert to the textbook notation': () => workbench.convert('textbook'),
    'Convert to Chomsky normal form': () => workbench.convert('cnf'),
    'Convert to a pushdown automaton': () => workbench.convert('pda'),
    'Export for ANTLR': exporting('antlr'),
    'Export for Bison and flex': exporting('bison'),
    'Export for Lark': exporting('lark'),
    'Export as GBNF': exporting('gbnf'),
    'Export as W3C EBNF': exporting('ebnf'),
    'Export the railroad diagrams': exporting('railroad'),
  };
</script>

<Menu label="Tools" choices={Object.keys(TOOLS)} onpick={(index) => Object.values(TOOLS)[index]()} />
