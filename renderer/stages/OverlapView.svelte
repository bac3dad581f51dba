<!-- Two grammars, intersected up to a length. Each is a rule of this grammar, or the second is another that is open. -->
<script lang="ts">
  import { findingOf, OVERLAP_CAVEAT, sentenceText, shortCount } from '../../core/protocol/index.ts';
  import { Query } from '../state/query.svelte.ts';
  import { useWorkbench } from './context.ts';
  import View from './View.svelte';

  const workbench = useWorkbench();
  const { stage } = workbench;
  const { switches } = stage;
  const outline = new Query(stage, 'outline', () => null);
  const names = $derived((outline.data ?? []).map(({ name }) => name));
  const others = $derived(workbench.workspaces.filter((each) => each !== workbench.current && !each.lesson));
  const first = $derived(names.find((name) => name === switches.firstSide) ?? names.at(0));
  const second = $derived(
    names.find((name) => name === switches.secondSide) ??
      others.find(({ title }) => title === switches.secondSide)?.source,
  );
  const query = new Query(stage, 'overlap', () => (second === undefined ? undefined : { first, second }));

  const counts = $derived(query.data?.counts ?? []);
  const sides = $derived([
    { title: first ?? '', key: 'first' as const },
    { title: switches.secondSide, key: 'second' as const },
    { title: 'Both', key: 'both' as const },
  ]);
  const table = $derived({
    head: ['Tokens', ...sides.map(({ title }) => title)],
    rows: counts.map((row, length) => [String(length), ...sides.map(({ key }) => row[key])]),
  });
  const total = $derived(counts.reduce((sum, { both }) => sum + BigInt(both), 0n).toString());
  const shared = $derived(total === '0' ? 'no sentence' : `${shortCount(total)} sentence${total === '1' ? '' : 's'}`);
</script>

<View
  caption={query.data
    ? `${findingOf(query.data, (length) => `They share ${shared} of up to ${length}`)}.`
    : 'The sentences that two grammars share, up to a length.'}
  needs={[outline, query]}
  table={() => table}
  empty={outline.data && second === undefined
    ? 'Choose the second: another rule, or another grammar that is open.'
    : undefined}
>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
  <div class="body" tabindex="0" role="group" aria-label="What they share">
    <table aria-label="Sentences by length">
      <thead>
        <tr>
          <th scope="row">Tokens</th>{#each counts.keys() as length (length)}<th scope="col">{length}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each sides as { title, key } (key)}
          <tr>
            <th scope="row">{title}</th>
            {#each counts as row, length (length)}
              <td title={row[key]} class:none={row[key] === '0'} class:lit={key === 'both' && row[key] !== '0'}>
                {shortCount(row[key])}
              </td>
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
    <div class="chips" role="group" aria-label="Shortest sentences of both">
      {#each query.data?.sentences ?? [] as tokens, index (index)}
        <button title="Put it in the snippet" onclick={() => workbench.showExample(tokens.join(' '))}>
          {sentenceText(tokens)}
        </button>
      {/each}
    </div>
  </div>
  {#snippet details()}
    <label>
      First
      <select value={first} onchange={({ currentTarget }) => (switches.firstSide = currentTarget.value)}>
        {#each names as name (name)}<option>{name}</option>{/each}
      </select>
    </label>
    <label>
      Second
      <select
        value={second === undefined ? '' : switches.secondSide}
        onchange={({ currentTarget }) => (switches.secondSide = currentTarget.value)}
      >
        <option value="" disabled>Choose…</option>
        <optgroup label="Other grammars">
          {#each others as other (other)}<option>{other.title}</option>{/each}
        </optgroup>
        <optgroup label="Rules">
          {#each names as name (name)}<option>{name}</option>{/each}
        </optgroup>
      </select>
    </label>
    <p>{OVERLAP_CAVEAT}.</p>
  {/snippet}
</View>

<style>
  .body {
    flex: 1;
    padding: 4px 14px;
    overflow: auto;
    scrollbar-width: thin;
  }
  table {
    margin-bottom: 12px;
    border-collapse: collapse;
    font: var(--figure-text) / 1.7 var(--mono);
    text-align: right;
    white-space: nowrap;
  }
  th,
  .none {
    color: var(--muted);
    font-weight: 400;
  }
  [scope='row'] {
    padding-left: 0;
    text-align: left;
  }
  th,
  td {
    min-width: 2ch;
    padding: 0 9px;
    border-bottom: 1px solid var(--line);
  }
  .lit {
    background: color-mix(in srgb, var(--lit) 25%, transparent);
    font-weight: 700;
  }
</style>
