<script lang="ts">
  import { untrack } from 'svelte';
  import type { DocumentRole, MenuCommand } from '../../core/service/desktop.ts';
  import StagePane from '../stages/StagePane.svelte';
  import { followEdits } from '../state/following.svelte.ts';
  import type { Workbench } from '../state/workbench.svelte.ts';
  import Banners from './Banners.svelte';
  import GrammarPane from './GrammarPane.svelte';
  import RepairPane from './RepairPane.svelte';
  import SnippetPane from './SnippetPane.svelte';
  import Split from './Split.svelte';
  import Toolbar from './Toolbar.svelte';

  const { workbench }: { workbench: Workbench } = $props();
  followEdits(untrack(() => workbench));

  const SHORTCUTS: Record<string, [plain: MenuCommand, shifted: MenuCommand]> = {
    enter: ['apply', 'apply'],
    o: ['open-grammar', 'open-snippet'],
    s: ['save', 'save-as'],
  };

  const ONLY_PANE = { closed: 'first', half: undefined, full: 'second' } as const;

  let repairs = $state<RepairPane>();
  let snippet = $state<SnippetPane>();
  let isPreviewing = $state(false);

  function onkeydown(event: KeyboardEvent): void {
    const command = SHORTCUTS[event.key.toLowerCase()]?.[Number(event.shiftKey)];
    if (!command || workbench.host.hasMenus || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    void workbench.run(command);
  }

  function ondragover(event: DragEvent): void {
    if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
  }

  function ondrop(event: DragEvent): void {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    const pane = (event.target as Element).closest<HTMLElement>('[data-role]');
    void workbench.drop(files, pane?.dataset.role as DocumentRole | undefined);
  }

  function onbeforeunload(event: BeforeUnloadEvent): void {
    const { keeper, workspaces } = workbench;
    keeper.flush();
    if (keeper.failure && workspaces.some((workspace) => workspace.hasUnsavedWork)) event.preventDefault();
  }
</script>

<svelte:window {onkeydown} {ondragover} {ondrop} {onbeforeunload} onfocus={() => workbench.refresh()} />
<svelte:head><title>{workbench.current ? `${workbench.current.title} – ` : ''}Nearmiss</title></svelte:head>

<div class="app">
  <Toolbar {workbench} />
  <Banners {workbench} />
  {#if workbench.current}
    {@const workspace = workbench.current}
    <main>
      <Split direction="column" initial={0.48} label="Height of the editors" only={ONLY_PANE[workbench.stage.size]}>
        {#snippet first()}
          <Split direction="row" initial={0.44} label="Width of the grammar">
            {#snippet first()}<GrammarPane {workbench} {workspace} />{/snippet}
            {#snippet second()}
              <Split direction="column" initial={0.4} label="Height of the snippet">
                {#snippet first()}
                  <SnippetPane
                    bind:this={snippet}
                    {workbench}
                    {workspace}
                    {isPreviewing}
                    onleave={() => repairs?.focus()}
                  />
                {/snippet}
                {#snippet second()}
                  <RepairPane
                    bind:this={repairs}
                    bind:isPreviewing
                    {workbench}
                    onleave={() => snippet?.focus()}
                    onapplyall={() => snippet?.applyAll()}
                    onreveal={(offset) => snippet?.reveal(offset)}
                  />
                {/snippet}
              </Split>
            {/snippet}
          </Split>
        {/snippet}
        {#snippet second()}<StagePane {workbench} />{/snippet}
      </Split>
    </main>
  {/if}
</div>

<style>
  .app {
    display: flex;
    flex-direction: column;
    height: 100%;
  }
  main {
    flex: 1;
    min-height: 0;
    padding: 0 10px 10px;
  }
</style>
