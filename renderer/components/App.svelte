<script lang="ts">
  import { untrack } from 'svelte';
  import type { DocumentRole, MenuCommand } from '../../core/protocol/index.ts';
  import StagePane from '../stages/StagePane.svelte';
  import { isInField } from '../state/attention.ts';
  import { followEdits } from '../state/following.svelte.ts';
  import type { Workbench } from '../state/workbench.svelte.ts';
  import { arrangement } from './arrangement.ts';
  import AutomatonPane from './AutomatonPane.svelte';
  import Banners from './Banners.svelte';
  import GrammarPane from './GrammarPane.svelte';
  import IntersectionPane from './IntersectionPane.svelte';
  import Patches from './Patches.svelte';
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
  const HISTORY_KEYS: typeof SHORTCUTS = { z: ['undo', 'redo'], y: ['redo', 'redo'] };

  const LESSON_HEIGHT = 230;
  const READING_HEIGHT = 90;
  const ONLY_PANE = { closed: 'first', half: undefined, full: 'second' } as const;

  let repairs = $state<RepairPane>();
  let snippet = $state<SnippetPane>();
  let isPreviewing = $state(false);
  let width = $state(1);
  let height = $state(1);
  const analysis = $derived(workbench.results.answer?.analysis);
  const isValid = $derived(analysis?.mode === 'valid' && analysis.doubts.length === 0);
  const shares = $derived.by(() => {
    const { current } = workbench;
    const below = (current?.lesson ? LESSON_HEIGHT : 0) + (current?.notation === 'textbook' ? READING_HEIGHT : 0);
    // An automaton's text grows as it is drawn, and the canvas must not move under the pointer.
    const input = current?.against ? (current.input === 'regex' ? '\n' : '\n'.repeat(6)) : current?.snippet.text;
    return arrangement(width, height, current?.grammar.text ?? '', input ?? '', below);
  });

  /** It sees a key before the editors do, since an undo may be of more than their text. */
  function onkeydowncapture(event: KeyboardEvent): void {
    if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
    const keys = { ...(workbench.host.hasMenus ? {} : SHORTCUTS), ...(isInField() ? {} : HISTORY_KEYS) };
    const command = keys[event.key.toLowerCase()]?.[Number(event.shiftKey)];
    if (!command) return;
    event.preventDefault();
    workbench.press(command);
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
    keeper.flush();
    if (keeper.failure && workspaces.some(({ unsaved }) => unsaved.length > 0)) event.preventDefault();
  }
</script>

<svelte:window {onkeydowncapture} {ondragover} {ondrop} {onbeforeunload} onfocus={() => workbench.files.refresh()} />
<svelte:head><title>{workbench.current ? `${workbench.current.title} – ` : ''}Nearmiss</title></svelte:head>

<div class="app">
  <Toolbar {workbench} />
  <Banners {workbench} />
  {#if workbench.current}
    {@const workspace = workbench.current}
    <main bind:clientWidth={width} bind:clientHeight={height}>
      <Split
        direction="column"
        wanted={shares.editors}
        label="Height of the editors"
        only={ONLY_PANE[workbench.stage.size]}
      >
        {#snippet first()}
          <Split direction="row" wanted={shares.grammar} label="Width of the grammar">
            {#snippet first()}<GrammarPane {workbench} {workspace} />{/snippet}
            {#snippet second()}
              <Split
                direction={shares.isBeside && !isValid ? 'row' : 'column'}
                wanted={shares.snippet}
                label="Size of the snippet"
                only={isValid ? 'first' : undefined}
              >
                {#snippet first()}
                  {#if workspace.against}<AutomatonPane {workbench} {workspace} />{:else}
                    <SnippetPane
                      bind:this={snippet}
                      {workbench}
                      {workspace}
                      {isPreviewing}
                      onleave={() => repairs?.focus()}
                    />{/if}
                {/snippet}
                {#snippet second()}
                  {#if workbench.results.answer?.request.against}<IntersectionPane {workbench} />{:else}
                    <RepairPane
                      bind:this={repairs}
                      bind:isPreviewing
                      {workbench}
                      onleave={() => snippet?.focus()}
                      onreveal={(offset) => snippet?.reveal(offset)}
                    />{/if}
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

{#if workbench.patching.inquiry}<Patches {workbench} inquiry={workbench.patching.inquiry} />{/if}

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
