<!-- The panes, each in the box that the arrangement gives it. One that moves is not made anew. -->
<script lang="ts">
  import StagePane from '../stages/StagePane.svelte';
  import type { Workbench } from '../state/workbench.svelte.ts';
  import type { Workspace } from '../state/workspace.svelte.ts';
  import { arrangement, type DividerName, type PaneName } from './arrangement.ts';
  import AutomatonPane from './AutomatonPane.svelte';
  import Divider from './Divider.svelte';
  import GrammarPane from './GrammarPane.svelte';
  import IntersectionPane from './IntersectionPane.svelte';
  import LessonPanel from './LessonPanel.svelte';
  import { measures } from './measures.svelte.ts';
  import RepairPane from './RepairPane.svelte';
  import SnippetPane from './SnippetPane.svelte';

  const { workbench, workspace }: { workbench: Workbench; workspace: Workspace } = $props();

  const LABELS = { editors: 'Height of the editors', grammar: 'Width of the grammar', snippet: 'Size of the snippet' };
  /** An automaton's text grows as it is drawn, and the canvas must not move under the pointer. */
  const STAND_INS = { regex: '', automaton: '\n'.repeat(5) };

  let repairs = $state<RepairPane>();
  let snippet = $state<SnippetPane>();
  let isPreviewing = $state(false);
  let width = $state(0);
  let height = $state(0);
  const chosen = $state<Partial<Record<DividerName, number>>>({});
  const analysis = $derived(workbench.results.answer?.analysis);
  const { panes, dividers } = $derived.by(() => {
    const { input, builtin, files, shown, lesson } = workspace;
    const contents = {
      ...measures,
      grammar: shown.text,
      snippet: input === 'snippet' ? workspace.snippet.text : STAND_INS[input],
      isGrammarAtWork: !builtin || files.some(({ isModified }) => isModified),
      hasLesson: lesson !== undefined,
      isVerdictAlone: analysis?.mode === 'valid',
      stage: workbench.stage.size,
    };
    return arrangement({ width: width || innerWidth, height: height || innerHeight }, contents, chosen);
  });

  function styleOf(name: PaneName): string {
    const box = panes[name];
    return box ? `left: ${box.x}px; top: ${box.y}px; width: ${box.width}px; height: ${box.height}px` : 'display: none';
  }
</script>

{#snippet divider(name: DividerName)}
  {@const own = dividers[name]}
  {#if own}<Divider {...own} label={LABELS[name]} onmove={(share) => (chosen[name] = share)} />{/if}
{/snippet}

<main bind:clientWidth={width} bind:clientHeight={height}>
  {#if workspace.lesson}
    <div style={styleOf('lesson')}>
      <LessonPanel progress={workspace.lesson} onclose={() => (workspace.lesson = undefined)} />
    </div>
  {/if}
  <div style={styleOf('grammar')}><GrammarPane {workbench} {workspace} /></div>
  {@render divider('grammar')}
  <div style={styleOf('snippet')}>
    {#if workspace.against}
      <AutomatonPane {workbench} {workspace} />
    {:else}
      <SnippetPane bind:this={snippet} {workbench} {workspace} {isPreviewing} onleave={() => repairs?.focus()} />
    {/if}
  </div>
  {@render divider('snippet')}
  <div style={styleOf('results')}>
    {#if workbench.results.answer?.request.against}
      <IntersectionPane {workbench} />
    {:else}
      <RepairPane
        bind:this={repairs}
        bind:isPreviewing
        {workbench}
        onleave={() => snippet?.focus()}
        onreveal={(offset) => snippet?.reveal(offset)}
      />
    {/if}
  </div>
  {@render divider('editors')}
  <div style={styleOf('stage')}><StagePane {workbench} /></div>
</main>

<style>
  main {
    position: relative;
    flex: 1;
    margin: 0 10px 10px;
  }
  div {
    position: absolute;
  }
</style>
