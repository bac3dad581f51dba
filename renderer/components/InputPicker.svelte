<script lang="ts">
  import type { Workbench } from '../state/workbench.svelte.ts';
  import { VIEW_GROUPS } from '../state/scene.ts';
  import type { Workspace } from '../state/workspace.svelte.ts';
  import Segments from './Segments.svelte';

  const { workbench, workspace }: { workbench: Workbench; workspace: Workspace } = $props();

  function choose(input: Workspace['input']): void {
    const { stage } = workbench;
    workbench.turnTo(workspace[input]);
    if (input !== 'snippet' && !VIEW_GROUPS.Intersection.some((name) => name === stage.switches.view))
      stage.show('Lattice');
  }
</script>

<Segments
  label="Intersect with"
  options={{ snippet: 'Text', regex: 'Regex', automaton: 'Automaton' }}
  bind:value={() => workspace.input, choose}
/>
