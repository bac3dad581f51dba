<script lang="ts">
  import type { RuleLine } from '../../core/views/grammars.ts';
  import { rulesPicture } from '../pictures/rules.ts';
  import { Query } from '../state/query.svelte.ts';
  import { useWorkbench } from './context.ts';
  import RuleList from './RuleList.svelte';
  import Stepper from './Stepper.svelte';
  import View from './View.svelte';

  const PAGE = 100;
  const STEPS = [
    ['As written', 'Your rules, with each group and repetition as a numbered rule of its own.'],
    ['Two symbols at most', 'A long right side is cut up, with a new nonterminal for each tail.'],
    ['No empty rules', 'Where a symbol may be empty, a rule is added without it.'],
    ['No useless rules', 'What derives no text goes, and what the start cannot reach.'],
    ['No unit rules', 'For A → B, A takes over the rules of B.'],
    ['Terminals alone', 'Chomsky normal form: each rule is A → B C or A → a. T_a stands for the terminal a.'],
  ];

  const { stage } = useWorkbench();
  const { switches } = stage;
  let shown = $state(PAGE);
  const query = new Query(stage, 'normalForm', () => ({ step: switches.normalStep, shown }));
  const form = $derived(query.data);
  let selected = $state.raw<RuleLine>();
</script>

<View
  caption={STEPS[switches.normalStep][1]}
  needs={[query]}
  exportable={() => form && { picture: rulesPicture(form.lines) }}
  pointing={{ rule: selected && form?.lines.includes(selected) ? selected.origin : undefined }}
>
  {#snippet controls()}
    <Stepper
      noun="step"
      value={switches.normalStep}
      last={STEPS.length - 1}
      onchange={(step) => (switches.normalStep = step)}
    />
  {/snippet}
  {#if form}<RuleList lines={form.lines} total={form.lineCount} bind:selected onmore={() => (shown += PAGE)} />{/if}
  {#snippet details()}
    <ul aria-label="Steps">
      {#each STEPS as [name], step (step)}
        <li>
          <button aria-pressed={step === switches.normalStep} onclick={() => (switches.normalStep = step)}>
            {step}. {name} <span class="quiet">{form?.sizes[step].toLocaleString('en-US')} rules</span>
          </button>
        </li>
      {/each}
    </ul>
    {#if form?.acceptsEmpty}<p class="quiet">The empty text is valid. From step 2 on, that is kept aside.</p>{/if}
    <p class="quiet">+ marks what this step adds, and − what it removes. Click a rule to light the one it came from.</p>
  {/snippet}
</View>

<style>
  li span {
    float: right;
  }
</style>
