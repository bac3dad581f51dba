<script lang="ts">
  import Segments from '../components/Segments.svelte';
  import { useWorkbench } from './context.ts';

  const { stage } = useWorkbench();
</script>

{#if !stage.subject?.against}
  <Segments
    label="Chart as"
    options={{ matrix: 'Matrix', triangle: 'CYK triangle' }}
    bind:value={stage.switches.chartAs}
  />
{/if}
