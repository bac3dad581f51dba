<!-- Takes away a grammar that a view has made: a transformation's result, or with no name the intersection. -->
<script lang="ts">
  import type { TransformName } from '../../core/protocol/index.ts';
  import type { Workbench } from '../state/workbench.svelte.ts';

  const { workbench, name }: { workbench: Workbench; name?: TransformName } = $props();

  const text = async () => (await workbench.stage.fetch('derived', { name })).text;
  /** Until the views follow a change of grammar, they would give one made from the last. */
  const disabled = $derived(!workbench.stage.subject || !workbench.current?.is(workbench.stage.subject.grammar));
</script>

<button class="action" {disabled} onclick={() => workbench.copy('The grammar', text)}>Copy grammar</button>
<button class="action" {disabled} title="Open it as a new grammar" onclick={() => workbench.adopt(name)}>
  Adopt grammar
</button>
