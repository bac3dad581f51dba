<script lang="ts">
  import type { RuleLine } from '../../core/protocol/index.ts';
  import { MOST_EXPORTED, rulesFigure } from '../pictures/rules.ts';
  import { Query } from '../state/query.svelte.ts';
  import { useWorkbench } from './context.ts';
  import Derived from './Derived.svelte';
  import RuleList from './RuleList.svelte';
  import Totals from './Totals.svelte';
  import View from './View.svelte';

  const PAGE = 100;
  const CAPTION =
    'The intersection as a grammar: ⟨p A q⟩ derives what A does along a path from p to q. These are its useful rules.';

  const workbench = useWorkbench();
  const { stage } = workbench;
  let shown = $state(PAGE);
  const query = new Query(stage, 'intersection', () => ({ ...stage.selection, shown }));
  const grammar = $derived(query.data);
  let selected = $state.raw<RuleLine>();
</script>

<View
  caption={CAPTION}
  needs={[query]}
  legend={[{ colour: 'lit', label: 'selected result', isSelection: true }]}
  figure={async ({ withSelection }) => {
    const { lines, useful } = await stage.fetch('intersection', { ...stage.selection, shown: MOST_EXPORTED });
    return rulesFigure(
      lines.map((line) => (withSelection ? line : { ...line, status: 'kept' })),
      useful.rules,
      CAPTION,
    );
  }}
  pointing={{ rule: selected && grammar?.lines.includes(selected) ? selected.origin : undefined }}
  empty={grammar?.useful.rules === 0 ? 'Every rule is useless: no sentence lies on any path.' : undefined}
>
  {#if grammar}<RuleList
      lines={grammar.lines}
      total={grammar.useful.rules}
      bind:selected
      onmore={() => (shown += PAGE)}
    />{/if}
  {#snippet details()}
    {#if grammar}
      {#if grammar.useful.rules > 0}<div class="actions"><Derived {workbench} /></div>{/if}
      <h3>As constructed</h3>
      <Totals counts={{ Rules: grammar.all.rules, Nonterminals: grammar.all.nonterminals }} />
      <p class="quiet">Each rule A → B C is copied for every three states.</p>
      <h3>Without useless rules</h3>
      <Totals counts={{ Rules: grammar.useful.rules, Nonterminals: grammar.useful.nonterminals }} />
      <p class="quiet">{grammar.start} is the new start.</p>
    {/if}
  {/snippet}
</View>
