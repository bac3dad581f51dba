<script lang="ts">
  import { plural } from '../../core/protocol/index.ts';
  import { talliesPicture } from '../pictures/tallies.ts';
  import { Query } from '../state/query.svelte.ts';
  import { useWorkbench } from './context.ts';
  import Figure from './Figure.svelte';
  import RulePicker from './RulePicker.svelte';
  import Segments from '../components/Segments.svelte';
  import View from './View.svelte';

  const workbench = useWorkbench();
  const { stage } = workbench;
  const { switches } = stage;
  const outline = new Query(stage, 'outline', () => null);
  const names = $derived((outline.data ?? []).map(({ name }) => name));
  const rule = $derived(stage.ruleAmong(names));
  const sentences = new Query(stage, 'sentences', () =>
    rule === undefined
      ? undefined
      : { rule, kind: switches.sentences, replacement: switches.replaces, seed: switches.seed },
  );
  const query = new Query(stage, 'tallies', () => (rule === undefined ? undefined : { rule }));
  const tallies = $derived(query.data ?? []);
  const picture = $derived(talliesPicture(tallies));

  const exact = (count: string) => (count === 'Infinity' ? '∞' : BigInt(count).toLocaleString('en-US'));
</script>

<View
  caption="How many sentences and trees {rule ?? 'a rule'} has, exactly, up to {plural(
    Math.max(tallies.length - 1, 0),
    'token',
  )}. Where a dot is above its bar, the rule is ambiguous."
  needs={[outline, query]}
  empty={query.data && tallies.length < 2 ? 'The search stopped before it had counted anything.' : undefined}
  figure={() => ({ picture })}
>
  <Figure {picture} label="Counts by length" />
  {#snippet details()}
    <Segments label="Sentences" options={{ shortest: 'Shortest', random: 'Random' }} bind:value={switches.sentences} />
    <RulePicker {names} />
    {#if switches.sentences === 'random'}
      <label><input type="checkbox" bind:checked={switches.replaces} /> With replacement</label>
      <button data-repeats onclick={() => switches.seed++}>Draw again</button>
    {/if}
    <ul aria-label="Sentences of the rule">
      {#each sentences.data?.sentences ?? [] as { text }, index (index)}
        <li>
          <button title="Put it in the snippet" onclick={() => workbench.showExample(text)}>
            <code>{text || 'ε'}</code>
          </button>
        </li>
      {/each}
    </ul>
    {#each sentences.data?.notes ?? [] as note (note)}<p class="quiet">{note}.</p>{/each}
    <h3>By length</h3>
    <table>
      <thead><tr><th scope="col">tokens</th><th scope="col">sentences</th><th scope="col">trees</th></tr></thead>
      <tbody>
        {#each tallies as { words, trees }, length (length)}
          {#if words !== '0'}<tr><th scope="row">{length}</th><td>{exact(words)}</td><td>{exact(trees)}</td></tr>{/if}
        {/each}
      </tbody>
    </table>
  {/snippet}
</View>

<style>
  code {
    white-space: pre-wrap;
  }
</style>
