<script lang="ts">
  import { getOrAdd, plural } from '../../core/protocol/index.ts';
  import { Query } from '../state/query.svelte.ts';
  import { useWorkbench } from './context.ts';

  const query = new Query(useWorkbench().stage, 'expected', () => null);
  const groups = $derived.by(() => {
    const byRules = new Map<string, string[]>();
    for (const { token, rules } of query.data?.expected ?? [])
      getOrAdd(byRules, rules.join(', '), () => []).push(token);
    return [...byRules];
  });
</script>

{#if query.data?.stop}
  {@const { read, tokens, stop, mayEnd } = query.data}
  <h3>Why not</h3>
  <p>It parses for {read} of its {plural(tokens, 'token')}. At {stop.line}:{stop.column}: {stop.message}.</p>
  <h3>What could come there</h3>
  <ul aria-label="Expected tokens">
    {#each groups as [rules, names] (rules)}<li>
        <code>{names.join(' ')}</code> <span class="quiet">from {rules}</span>
      </li>{/each}
    {#if mayEnd}<li>The end of the text</li>{/if}
  </ul>
{/if}
