<script lang="ts">
  import type { DocumentRole } from '../../core/protocol/index.ts';
  import type { Workbench } from '../state/workbench.svelte.ts';

  const { workbench, role }: { workbench: Workbench; role: DocumentRole } = $props();
</script>

<button aria-label="Open {role}" onclick={() => workbench.attempt(() => workbench.files.open(role))}>Open</button>
<button aria-label="Save {role}" onclick={() => workbench.attempt(() => workbench.files.save(role))}>Save</button>
