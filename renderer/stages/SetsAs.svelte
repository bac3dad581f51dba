<script lang="ts">
  import Segments from '../components/Segments.svelte';
  import { useWorkbench } from './context.ts';

  const { switches } = useWorkbench().stage;
</script>

<Segments
  label="Shown"
  options={{
    sets: 'Sets',
    table: 'Table',
    items: 'Items',
    parse: 'Parse',
    ...(switches.setsAs === 'trees' && { trees: 'Trees' }),
  }}
  bind:value={switches.setsAs}
/>
