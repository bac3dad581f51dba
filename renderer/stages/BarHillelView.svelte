<script lang="ts">
  import type { Point } from '../../core/drawing/shapes.ts';
  import type { RuleLine } from '../../core/protocol/index.ts';
  import { machineDiagram, machinePicture, machineStateAt } from '../pictures/machine.ts';
  import { drawnPushdown } from '../pictures/pushdown.ts';
  import { MOST_EXPORTED, rulesFigure } from '../pictures/rules.ts';
  import { Query } from '../state/query.svelte.ts';
  import { useWorkbench } from './context.ts';
  import Derived from './Derived.svelte';
  import Figure from './Figure.svelte';
  import RuleList from './RuleList.svelte';
  import Totals from './Totals.svelte';
  import View from './View.svelte';

  const PAGE = 100;
  const CAPTION =
    'The intersection as a grammar: ⟨p A q⟩ derives what A does along a path from p to q. These are its useful rules.';
  const BOTH_CAPTION =
    'Two proofs. Left, the grammar: ⟨p A q⟩ derives what A does from p to q. Right, the pushdown automaton run in step with the finite one.';

  const workbench = useWorkbench();
  const { stage } = workbench;
  let shown = $state(PAGE);
  const query = new Query(stage, 'intersection', () => ({ ...stage.selection, shown }));
  const grammar = $derived(query.data);
  let selected = $state.raw<RuleLine>();

  const productQuery = new Query(stage, 'product', () => (stage.subject?.against ? stage.selection : undefined));
  const product = $derived(productQuery.beside(query));
  const drawn = $derived(product && drawnPushdown(product.pushdown));
  const picture = $derived.by(() => {
    if (!product || !drawn) return undefined;
    const ends = selected && grammar?.lines.includes(selected) ? (selected.ends ?? []) : [];
    const states = product.finiteStates.flatMap((state, at) => (ends.some((end) => end === state) ? at : []));
    return machinePicture(drawn, { lit: product.lit.map((move) => drawn.arcs[move]), selected: states });
  });

  /** Selects a rule that starts at the finite automaton's state in the one that is clicked, a lit one if it can. */
  function pick(point: Point): void {
    const state = drawn && product?.finiteStates[machineStateAt(drawn, point)];
    const own = grammar?.lines.filter(({ ends }) => state !== undefined && ends?.[0] === state) ?? [];
    selected = own.find(({ status }) => status === 'lit') ?? own.at(0);
  }
</script>

<View
  caption={picture ? BOTH_CAPTION : CAPTION}
  diagram={drawn && (() => machineDiagram(drawn))}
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
  {#if picture}<Figure --share="2" {picture} label="Product automaton" onpick={pick} />{/if}
  {#snippet details()}
    {#if grammar}
      {#if grammar.useful.rules > 0}<div class="actions"><Derived {workbench} /></div>{/if}
      {#if product}
        <h3>Product automaton</h3>
        <p class="quiet">
          A state is one of each machine. The selected sentence lights its rules and its moves, and a rule lights its
          two states.
        </p>
      {:else if productQuery.problem}
        <p class="quiet">The product automaton is not drawn: {productQuery.problem.message}.</p>
      {/if}
      <h3>As constructed</h3>
      <Totals counts={{ Rules: grammar.all.rules, Nonterminals: grammar.all.nonterminals }} />
      <p class="quiet">Each rule A → B C is copied for every three states.</p>
      <h3>Without useless rules</h3>
      <Totals counts={{ Rules: grammar.useful.rules, Nonterminals: grammar.useful.nonterminals }} />
      <p class="quiet">{grammar.start} is the new start.</p>
    {/if}
  {/snippet}
</View>
