<!-- Takes away a grammar that a view has made: a transformation's result, or with no name the intersection. -->
<script lang="ts">
  import type { TransformName } from '../../core/tools/transforms/transforms.ts';
  import type { Workbench } from '../state/workbench.svelte.ts';

  const { workbench, name }: { workbench: Workbench; name?: TransformName } = $props();

  const text = async () => (await workbench.stage.fetch('derived', { name })).text;
</script>

<button class="action" onclick={() => workbench.copy('The grammar', text)}>Copy grammar</button>
<button class="action" title="Open it as a new grammar" onclick={() => workbench.adopt(name)}>Adopt grammar</button>
