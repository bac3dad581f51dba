<script lang="ts">
  import { indentWithTab } from '@codemirror/commands';
  import { setDiagnostics, type Diagnostic } from '@codemirror/lint';
  import { Prec, type Text } from '@codemirror/state';
  import { EditorView, keymap, placeholder } from '@codemirror/view';
  import { untrack } from 'svelte';
  import { appliedTrace, outcomes, setOutcomes, type Outcome } from '../editor/applied.ts';
  import { marking, pointAt, related, setColours } from '../editor/layers.ts';
  import { nextToken } from '../editor/next-token.ts';
  import { placeholders } from '../editor/placeholders.ts';
  import { preview, setPreview, setShading, shading, squigglesFor } from '../editor/suggestions.ts';
  import { Query } from '../state/query.svelte.ts';
  import type { Listed } from '../state/results.svelte.ts';
  import type { Workbench } from '../state/workbench.svelte.ts';
  import type { Workspace } from '../state/workspace.svelte.ts';
  import Applied from './Applied.svelte';
  import Editor from './Editor.svelte';
  import FileButtons from './FileButtons.svelte';
  import InputPicker from './InputPicker.svelte';
  import Menu from './Menu.svelte';
  import Pane from './Pane.svelte';

  interface Props {
    workbench: Workbench;
    workspace: Workspace;
    isPreviewing: boolean;
    /** Tab indents here, so Escape is the way on. */
    onleave: () => void;
  }
  const { workbench, workspace, isPreviewing, onleave }: Props = $props();

  const LONGEST_LABEL = 60;
  const TESTS = {
    'It must parse': 'valid',
    'It must not parse': 'invalid',
    'The selected repair must come first': 'repair',
  } as const;

  const results = $derived(workbench.results);
  const snippet = $derived(workspace.snippet);
  const examples = $derived(results.check?.report.examples ?? []);
  const analysis = $derived(
    results.answer?.request.text === snippet.text && !results.answer.request.against
      ? results.answer.analysis
      : undefined,
  );
  const selected = $derived(analysis && !results.isBusy ? results.selected : undefined);
  const { stage } = untrack(() => workbench);
  const untouchedQuery = new Query(stage, 'untouched', () => null);
  const untouched = $derived((untouchedQuery.subject?.text === snippet.text && untouchedQuery.data) || []);
  let view = $state.raw<EditorView>();
  let applied = $derived(view && appliedIn(view));

  /** With no list to go to, the next Tab moves the focus on. */
  const leave = (editor: EditorView) => {
    if (!selected) editor.setTabFocusMode(2_000);
    onleave();
    return true;
  };
  const extensions = [
    nextToken((text) => workbench.client.call('next', { grammar: workspace.source, text }).catch(() => [])),
    placeholders,
    preview.field,
    shading.field,
    appliedTrace,
    EditorView.updateListener.of((update) => {
      if (update.startState.field(outcomes) !== update.state.field(outcomes)) applied = appliedIn(update.view);
    }),
    EditorView.updateListener.of(({ selectionSet, docChanged, state: { selection } }) => {
      if (selectionSet || docChanged)
        stage.cursor = docChanged ? undefined : { from: selection.main.from, to: selection.main.to };
    }),
    placeholder('Type or paste some text'),
    keymap.of([indentWithTab]),
    Prec.lowest(keymap.of([{ key: 'Escape', run: leave }])),
  ];

  export function focus(): void {
    view?.focus();
  }

  export function reveal(offset: number): void {
    if (!view || offset > view.state.doc.length) return;
    view.dispatch({ selection: { anchor: offset }, effects: EditorView.scrollIntoView(offset, { y: 'center' }) });
    view.focus();
  }

  $effect(() => {
    if (results.reading?.text === snippet.text) view?.dispatch({ effects: setColours(results.reading.highlights) });
  });

  $effect(() => {
    if (view && analysis) view.dispatch(setDiagnostics(view.state, isPreviewing ? [] : squiggles()));
  });

  $effect(() => {
    const shown = isPreviewing ? selected : undefined;
    const scroll = shown?.edits.length ? [EditorView.scrollIntoView(shown.edits[0].from, { yMargin: 40 })] : [];
    view?.dispatch({ effects: [setPreview(snippet.text, shown), ...scroll] });
  });

  $effect(() =>
    view?.dispatch({
      effects: related.set(marking('untouched', untouched, 'No repair within the radius touches this')),
    }),
  );

  $effect(() => {
    // Until the networks answer, the last shading stays, so that it does not flicker with each key.
    if (!analysis || results.isDraft) return;
    view?.dispatch({
      effects: setShading(snippet.text, analysis.mode === 'repair' && results.showsWorkings ? analysis.suspects : []),
    });
  });

  $effect(() => view && pointAt(view, stage.pointedText));

  function appliedIn({ state }: EditorView): { outcomes: readonly Outcome[]; doc: Text } {
    return { outcomes: state.field(outcomes), doc: state.doc };
  }

  function squiggles(): Diagnostic[] {
    const apply = (repair: Listed) => workbench.apply(repair);
    if (analysis?.mode === 'regions')
      return analysis.regions.flatMap(({ diagnostic, repairs }) =>
        squigglesFor(snippet.text, diagnostic, repairs, apply),
      );
    if (analysis?.mode !== 'repair') return [];
    const { suggestions, diagnostics } = analysis;
    return suggestions.length > 0
      ? squigglesFor(snippet.text, diagnostics[0], suggestions.slice(0, 1), apply)
      : diagnostics;
  }

  function labelOf(example: string): string {
    const line = example.replace(/\s+/g, ' ') || '(empty)';
    return line.length > LONGEST_LABEL ? `${line.slice(0, LONGEST_LABEL)}…` : line;
  }
</script>

<Pane
  title="Snippet"
  detail={snippet.isFile ? `${snippet.name}${snippet.isModified ? ' · edited' : ''}` : ''}
  role="snippet"
>
  {#snippet actions()}
    {#if untouched.length > 0}<span class="key" title="No repair within the radius touches a dotted token">
        <span class="untouched">dotted</span>: untouched
      </span>{/if}
    <InputPicker {workbench} {workspace} />
    {#if examples.length > 0}<Menu
        label="Examples"
        choices={examples.map(labelOf)}
        onpick={(index) => workbench.showExample(examples[index])}
      />{/if}
    <Menu
      label="Add test"
      choices={Object.keys(TESTS)}
      onpick={(index) => workbench.addTest(Object.values(TESTS)[index])}
    />
    <FileButtons {workbench} role="snippet" />
  {/snippet}
  <Editor {workbench} role="snippet" document={snippet} label="Snippet text" {extensions} bind:view />
  {#if applied?.outcomes.length}
    <Applied {...applied} onreveal={reveal} ondismiss={() => view?.dispatch({ effects: setOutcomes.of([]) })} />
  {/if}
</Pane>

<style>
  .key {
    margin-right: 8px;
    white-space: nowrap;
  }
  @container (max-width: 640px) {
    .key {
      display: none;
    }
  }
</style>
