<script lang="ts">
  import type { RuleLine } from '../../core/protocol/index.ts';
  import type { Key } from '../drawing/shapes.ts';
  import { MOST_EXPORTED, rulesFigure } from '../pictures/rules.ts';
  import { Query } from '../state/query.svelte.ts';
  import { TRANSFORM_TITLES } from '../state/scene.ts';
  import { useWorkbench } from './context.ts';
  import Derived from './Derived.svelte';
  import RuleList from './RuleList.svelte';
  import View from './View.svelte';

  const PAGE = 100;
  const LEGEND: Key[] = [
    { colour: 'accent', label: '+ added in this step' },
    { colour: 'muted', label: '− removed' },
  ];

  const workbench = useWorkbench();
  const { stage } = workbench;
  const { switches } = stage;
  let shown = $state(PAGE);
  const query = new Query(stage, 'transform', () => ({ name: switches.transform, step: stage.picks.step, shown }));
  const form = $derived(query.data);
  let selected = $state.raw<RuleLine>();

  function captionAt(step: number): string {
    const steps = form?.steps ?? [];
    const { title, note } = steps.length === 2 ? steps[0] : (steps.at(step) ?? { title: '', note: '' });
    return `${TRANSFORM_TITLES[switches.transform]}. ${title}: ${note}`;
  }
</script>

<View
  name={switches.transform}
  caption={captionAt(form?.step ?? 0)}
  legend={LEGEND}
  needs={[query]}
  steps={form && {
    noun: 'step',
    value: form.step,
    last: form.steps.length - 1,
    onchange: (step) => stage.pick({ step }),
  }}
  figure={async ({ step }) => {
    const { lines, lineCount } = await stage.fetch('transform', {
      name: switches.transform,
      step,
      shown: MOST_EXPORTED,
    });
    return rulesFigure(lines, lineCount, captionAt(step));
  }}
  pointing={{ rule: selected && form?.lines.includes(selected) ? selected.origin : undefined }}
>
  {#if form}<RuleList lines={form.lines} total={form.lineCount} bind:selected onmore={() => (shown += PAGE)} />{/if}
  {#snippet details()}
    <label>
      <select
        aria-label="Transformation"
        bind:value={switches.transform}
        onchange={() => stage.pick({ step: undefined })}
      >
        {#each Object.entries(TRANSFORM_TITLES) as [name, title] (name)}<option value={name}>{title}</option>{/each}
      </select>
    </label>
    {#if form}
      <div class="actions"><Derived {workbench} name={switches.transform} /></div>
      <ul aria-label="Steps">
        {#each form.steps as { title, size }, step (step)}
          <li>
            <button aria-pressed={step === form.step} onclick={() => stage.pick({ step })}>
              {step}. {title} <span class="quiet">{size.toLocaleString('en-US')} rules</span>
            </button>
          </li>
        {/each}
      </ul>
      <p class="quiet">Click a rule to light the one it came from.</p>
    {/if}
  {/snippet}
</View>

<style>
  li span {
    float: right;
  }
</style>
