<script lang="ts">
  import type { EditKind } from '../../core/protocol/index.ts';
  import { editOutline } from '../drawing/edit-shapes.ts';

  const { kind }: { kind: EditKind } = $props();
</script>

<svg class="edit-{kind}" viewBox="0 0 10 10" width="9" height="9" aria-hidden="true">
  <path d={editOutline(kind, { x: 5, y: 5 })} />
</svg>

<style>
  svg {
    margin-right: 3px;
    fill: var(--edit);
  }
</style>
