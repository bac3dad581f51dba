<script lang="ts">
  import { plural } from '../../core/protocol/index.ts';
  import { contains } from '../../core/drawing/shapes.ts';
  import { railroad } from '../../core/drawing/railroad.ts';
  import { graphPicture, nodeAt } from '../pictures/graph.ts';
  import { ruleGraph } from '../pictures/rule-graph.ts';
  import { GraphExplorer } from '../state/graph.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import { useWorkbench } from './context.ts';
  import Figure from './Figure.svelte';
  import RulePicker from './RulePicker.svelte';
  import Segments from '../components/Segments.svelte';
  import View from './View.svelte';

  const { stage } = useWorkbench();
  const { switches } = stage;
  const outline = new Query(stage, 'outline', () => null);
  const rules = $derived(outline.data ?? []);
  const names = $derived(rules.map(({ name }) => name));
  const name = $derived(stage.ruleAmong(names));
  const query = new Query(stage, 'rule', () => (name === undefined ? undefined : { rule: name }));
  const rule = $derived(query.data);
  const track = $derived(rule && railroad(rule.alternatives, (each) => names.includes(each)));

  const isGraph = $derived(switches.rulesAs === 'graph');
  const graph = $derived(isGraph && name !== undefined ? ruleGraph(rules, name) : undefined);
  const explorer = new GraphExplorer(
    stage,
    () => 'expression',
    () => graph,
  );
  const picture = $derived(
    isGraph ? explorer.placed && graphPicture(explorer.placed, names.indexOf(name ?? '')) : track?.picture,
  );

  const range = ({ least, most }: { least: number; most: number | null }) =>
    least === most ? `${least}` : `${least}–${most ?? '∞'}`;
</script>

<View
  caption={isGraph
    ? 'Which rules use which, around the chosen one. Click a rule to go to it.'
    : 'Every way along the track is a way to write the rule. Click a boxed name to go to it.'}
  needs={[outline, query]}
  legend={isGraph
    ? [{ colour: 'lit', label: 'chosen rule' }]
    : [
        { colour: 'accent', label: 'nonterminal' },
        { colour: 'muted', label: 'terminal' },
      ]}
  figure={() => (picture ? { picture } : undefined)}
  pointing={{ rule: rules.find((each) => each.name === name)?.span }}
>
  {#if picture}
    <Figure
      {picture}
      label={isGraph ? 'Graph of the rules' : 'Railroad diagram'}
      onpick={(point) => {
        const picked = isGraph
          ? explorer.placed && names[nodeAt(explorer.placed, point) ?? -1]
          : track?.stations.find((station) => station.isRule && contains(station, point))?.name;
        if (picked) stage.rule = picked;
      }}
    />
  {/if}
  {#snippet details()}
    <Segments label="Drawn as" options={{ railroad: 'Railroad', graph: 'Graph' }} bind:value={switches.rulesAs} />
    <RulePicker {names} />
    {#if rule}
      <p>
        {#if rule.shortest === null}It derives no word.
        {:else if rule.nullable}It is nullable.
        {:else}It is not nullable. Its shortest word has {plural(rule.shortest, 'token')}:
          <code>{rule.shortestText}</code>{/if}
      </p>
      <h3>First</h3>
      <p><code>{rule.first.join(' ') || '∅'}</code></p>
      <h3>Follow</h3>
      <p><code>{rule.follow.join(' ') || '∅'}</code></p>
      <h3>Parikh intervals</h3>
      <table>
        <tbody>
          {#each rule.parikh as interval, index (index)}<tr>
              <th scope="row">{interval.terminal}</th><td>{range(interval)}</td>
            </tr>{/each}
        </tbody>
      </table>
    {/if}
  {/snippet}
</View>
