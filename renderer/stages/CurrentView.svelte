<!-- It is loaded after the first answer, which should not wait for the pictures. -->
<script lang="ts">
  import type { Component } from 'svelte';
  import type { StageName } from '../state/scene.ts';
  import AmbiguityView from './AmbiguityView.svelte';
  import AutomatonView from './AutomatonView.svelte';
  import BarHillelView from './BarHillelView.svelte';
  import ChartView from './ChartView.svelte';
  import DerivationView from './DerivationView.svelte';
  import ExpressionView from './ExpressionView.svelte';
  import LatticeView from './LatticeView.svelte';
  import MachineView from './MachineView.svelte';
  import MatricesView from './MatricesView.svelte';
  import ParseTableView from './ParseTableView.svelte';
  import RulesView from './RulesView.svelte';
  import SentencesView from './SentencesView.svelte';
  import SetsView from './SetsView.svelte';
  import TokensView from './TokensView.svelte';
  import TransformView from './TransformView.svelte';
  import TreeView from './TreeView.svelte';
  import TriangleView from './TriangleView.svelte';
  import { useWorkbench } from './context.ts';

  const { stage } = useWorkbench();

  const VIEWS: Record<StageName, Component> = {
    Lattice: LatticeView,
    Matrices: MatricesView,
    Chart: ChartView,
    Expression: ExpressionView,
    Automaton: AutomatonView,
    Tree: TreeView,
    Tokens: TokensView,
    Derivation: DerivationView,
    Sets: SetsView,
    Transform: TransformView,
    'Bar-Hillel': BarHillelView,
    Rules: RulesView,
    Sentences: SentencesView,
    Ambiguity: AmbiguityView,
  };

  const View = $derived.by(() => {
    if (stage.switches.view === 'Lattice' && stage.subject?.against) return MachineView;
    if (stage.switches.view === 'Sets' && stage.switches.setsAs !== 'sets') return ParseTableView;
    return stage.isTriangle ? TriangleView : VIEWS[stage.switches.view];
  });
</script>

<View />
