<script lang="ts">
  import { untrack } from 'svelte';
  import { isLink, type DocumentRole, type MenuCommand } from '../../core/protocol/index.ts';
  import { isInField } from '../state/attention.ts';
  import { followEdits } from '../state/following.svelte.ts';
  import type { Workbench } from '../state/workbench.svelte.ts';
  import Banners from './Banners.svelte';
  import Panes from './Panes.svelte';
  import Patches from './Patches.svelte';
  import Toolbar from './Toolbar.svelte';

  const { workbench }: { workbench: Workbench } = $props();
  followEdits(untrack(() => workbench));

  const SHORTCUTS: Record<string, [plain: MenuCommand, shifted: MenuCommand]> = {
    enter: ['apply', 'apply'],
    o: ['open-grammar', 'open-snippet'],
    s: ['save', 'save-as'],
  };
  const HISTORY_KEYS: typeof SHORTCUTS = { z: ['undo', 'redo'], y: ['redo', 'redo'] };

  /** It sees a key before the editors do, since an undo may be of more than their text. */
  function onkeydowncapture(event: KeyboardEvent): void {
    if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
    const keys = { ...(workbench.host.hasMenus ? {} : SHORTCUTS), ...(isInField() ? {} : HISTORY_KEYS) };
    const command = keys[event.key.toLowerCase()]?.[Number(event.shiftKey)];
    if (!command) return;
    event.preventDefault();
    workbench.press(command);
  }

  /** A link is no text to edit, wherever it is pasted. */
  function onpastecapture(event: ClipboardEvent): void {
    const link = event.clipboardData?.getData('text/plain') ?? '';
    if (!isLink(link)) return;
    event.preventDefault();
    event.stopPropagation();
    void workbench.handle({ link });
  }

  function ondragover(event: DragEvent): void {
    if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
  }

  function ondrop(event: DragEvent): void {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    const pane = (event.target as Element).closest<HTMLElement>('[data-role]');
    void workbench.attempt(() => workbench.files.drop(files, pane?.dataset.role as DocumentRole | undefined));
  }

  function onbeforeunload(event: BeforeUnloadEvent): void {
    const { keeper, workspaces } = workbench;
    // Scrolling stores nothing by itself.
    if (workbench.current) keeper.keep(workbench.stored);
    keeper.flush();
    if (keeper.failure && workspaces.some(({ unsaved }) => unsaved.length > 0)) event.preventDefault();
  }
</script>

<svelte:window
  {onkeydowncapture}
  {onpastecapture}
  {ondragover}
  {ondrop}
  {onbeforeunload}
  onfocus={() => workbench.files.refresh()}
/>
<svelte:head><title>{workbench.current ? `${workbench.current.title} – ` : ''}Nearmiss</title></svelte:head>

<div class="app">
  <Toolbar {workbench} />
  <Banners {workbench} />
  {#if workbench.current}<Panes {workbench} workspace={workbench.current} />{/if}
</div>

{#if workbench.patching.inquiry}<Patches {workbench} inquiry={workbench.patching.inquiry} />{/if}

<style>
  .app {
    display: flex;
    flex-direction: column;
    height: 100%;
  }
</style>
