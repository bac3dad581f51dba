<script lang="ts">
  import type { EditKind } from '../../core/protocol/index.ts';
  import { shownEdit } from './diff-text.ts';

  const { kind, removed, inserted }: { kind: EditKind; removed: string; inserted: string } = $props();

  const shown = $derived(shownEdit(removed, inserted));
</script>

<!-- prettier-ignore -->
<span class="edit-{kind}">{shown.before}{#if shown.removed}<del class="removed">{shown.removed}</del>{/if}{#if shown.inserted}<ins class="inserted">{shown.inserted}</ins>{/if}{shown.after}</span>
