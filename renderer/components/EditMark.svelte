<!-- The one shape of each kind of edit, so that colour is never the only sign. -->
<script lang="ts">
  import type { EditKind } from '../../core/splicing/hunks.ts';

  const { kind }: { kind: EditKind } = $props();

  const SHAPES: Record<EditKind, string> = {
    insert: 'M5 0.8L9.8 9.2H0.2z',
    substitute: 'M5 0L10 5L5 10L0 5z',
    delete: 'M0.5 2L2 0.5L5 3.5L8 0.5L9.5 2L6.5 5L9.5 8L8 9.5L5 6.5L2 9.5L0.5 8L3.5 5z',
  };
</script>

<svg class="edit-{kind}" viewBox="0 0 10 10" width="9" height="9" aria-hidden="true"><path d={SHAPES[kind]} /></svg>

<style>
  svg {
    margin-right: 3px;
    fill: var(--edit);
  }
</style>
