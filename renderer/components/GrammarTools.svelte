<script lang="ts">
  import type { Workbench } from '../state/workbench.svelte.ts';
  import Menu from './Menu.svelte';

  const { workbench }: { workbench: Workbench } = $props();

  const TOOLS: Record<string, () => unknown> = {
    'Compare with a file…': () => workbench.attempt(() => workbench.files.compare()),
    'Mend its tests, or an ambiguity…': () => workbench.suggest(),
    'Convert to the native notation': () => workbench.convert('nmg'),
    'Convert to the plain notation': () => workbench.convert('tidy'),
    'Convert to the textbook notation': () => workbench.convert('textbook'),
    'Convert to Chomsky normal form': () => workbench.convert('cnf'),
  };
</script>

<Menu label="Tools" choices={Object.keys(TOOLS)} onpick={(index) => Object.values(TOOLS)[index]()} />
