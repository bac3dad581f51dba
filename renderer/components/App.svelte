<script lang="ts">
  import { untrack } from 'svelte';
  import { isLink, type DocumentRole, type MenuCommand } from '../../core/protocol/index.ts';
  import { dropped } from '../host/folders.ts';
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
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    const { files, folders } = dropped(event.dataTransfer);
    const target = event.target as Element;
    const role = target.closest<HTMLElement>('[data-role]')?.dataset.role as DocumentRole | undefined;
    const { view } = workbench.stage.switches;
    const isForView = target.closest('[role="tabpanel"]') !== null && (view === 'Corpus' || view === 'Grade');
    void workbench.attempt(async () => {
      if (!isForView && files.length > 0) await workbench.files.drop(files, role);
      const loose = isForView ? files.map((file) => ({ path: file.name, file })) : [];
      if (folders || isForView)
        await workbench.folders.take(view === 'Grade' ? 'submissions' : 'valid', [
          ...loose,
          ...((await folders) ?? []),
        ]);
    });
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
