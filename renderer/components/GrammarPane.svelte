<script lang="ts">
  import { setDiagnostics } from '@codemirror/lint';
  import { EditorState, Prec } from '@codemirror/state';
  import { EditorView } from '@codemirror/view';
  import { untrack } from 'svelte';
  import type { Diagnostic } from '../../core/base/errors.ts';
  import { LIMITS } from '../../core/base/limits.ts';
  import type { TextEdit } from '../../core/base/text.ts';
  import { highlightGrammar } from '../../core/grammar/highlight.ts';
  import { overrideEdit } from '../../core/grammar/textbook/textbook.ts';
  import { marking, pointAt, related, setColours } from '../editor/layers.ts';
  import { names } from '../editor/names.ts';
  import { setVerdicts, verdictGutter } from '../editor/verdicts.ts';
  import { Query } from '../state/query.svelte.ts';
  import type { Workbench } from '../state/workbench.svelte.ts';
  import type { Workspace } from '../state/workspace.svelte.ts';
  import Changes from './Changes.svelte';
  import Editor from './Editor.svelte';
  import FileButtons from './FileButtons.svelte';
  import GrammarTools from './GrammarTools.svelte';
  import LessonPanel from './LessonPanel.svelte';
  import Pane from './Pane.svelte';
  import Problems from './Problems.svelte';
  import Reading from './Reading.svelte';

  const { workbench, workspace }: { workbench: Workbench; workspace: Workspace } = $props();

  const grammar = $derived(workspace.grammar);
  const check = $derived(workbench.results.check);
  const starts = $derived(check?.report.usable ? check.report.rules : workspace.start ? [workspace.start] : []);
  const comments = EditorState.languageData.of(() =>
    ['native', 'textbook'].includes(workspace.notation) ? [{ commentTokens: { line: '#' } }] : [],
  );
  const editing = [comments, names(() => workspace.notation, describe), Prec.low(verdictGutter)];
  const review = $derived(check?.report.usable ? workbench.reviewer.of(check.grammar.source) : undefined);
  const diagnostics = $derived([...(check?.report.diagnostics ?? []), ...(review?.diagnostics ?? [])]);
  /** It stays while the next is worked out, so that the editor's height does not jump with each key. */
  const difference = $derived(workspace.baseline && workbench.reviewer.latest?.review.difference);
  const reading = $derived(workspace.notation === 'textbook' ? check?.report.reading : undefined);
  let view = $state.raw<EditorView>();

  $effect(() => {
    // Colouring a grammar that the engine refuses for its length would freeze the page.
    const coloured = grammar.text.length > LIMITS.grammarLength.max ? '' : grammar.text;
    view?.dispatch({ effects: setColours(highlightGrammar(coloured, workspace.notation)) });
  });

  $effect(() => {
    if (!view || check?.grammar.source !== grammar.text) return;
    const marks = diagnostics.map(({ from, to, severity, message, hint, fixes = [] }) => ({
      actions: fixes.map(({ title, edits }) => ({ name: title, apply: () => fix(edits) })),
      from,
      to,
      severity,
      message: `${message}. ${hint ?? ''}`,
    }));
    view.dispatch(setDiagnostics(view.state, marks));
    if (review || !check.report.usable) view.dispatch({ effects: setVerdicts(view.state, review?.verdicts ?? []) });
  });

  $effect(() => {
    workbench.appendToGrammar = (insert) => {
      const from = view?.state.doc.length ?? 0;
      view?.dispatch({ changes: { from, insert }, effects: EditorView.scrollIntoView(from + insert.length) });
    };
  });

  const { stage } = untrack(() => workbench);
  const usedRules = new Query(stage, 'rules', () => (stage.size === 'closed' ? undefined : stage.selection));
  const isCurrent = $derived(usedRules.subject?.grammar.source === grammar.text);

  $effect(() =>
    view?.dispatch({
      effects: related.set(
        marking(
          'used-rule',
          (isCurrent && usedRules.data) || [],
          'The tree of the text or the selected result uses this',
        ),
      ),
    }),
  );

  $effect(() => view && pointAt(view, stage.pointedRule));

  function fix(changes: readonly TextEdit[]): void {
    if (check?.grammar.source === grammar.text) view?.dispatch({ changes });
  }

  /** Only one line can name the start, so an earlier one is replaced. */
  function override(line: string): void {
    const earlier = line.startsWith('@start') ? /^[ \t]*@start\b.*/m.exec(grammar.text) : null;
    fix([
      earlier
        ? { from: earlier.index, to: earlier.index + earlier[0].length, insert: line }
        : overrideEdit(grammar.text, line),
    ]);
  }

  async function describe(rule: string): Promise<string[]> {
    const facts = await workbench.client.call('describe', { grammar: workspace.source, rule }).catch(() => null);
    if (!facts) return [];
    return [
      facts.shortest === null ? 'It derives no word' : `Shortest: ${facts.shortestText || 'ε'}`,
      `First: ${facts.first.join(' ')}`,
    ];
  }

  function reveal({ from, to, kind }: Diagnostic): void {
    if (kind === 'ambiguous') stage.show('Ambiguity');
    if (!view || to > view.state.doc.length) return;
    view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    view.focus();
  }
</script>

<Pane
  title="Grammar"
  detail="{grammar.name}{grammar.isModified ? ' · edited' : ''}{workspace.model ? ' · learned' : ''}"
  role="grammar"
>
  {#snippet actions()}
    {#if workspace.notation !== 'textbook'}
      <select aria-label="Start rule" bind:value={workspace.start}>
        <option value={undefined}>Default start</option>
        {#each starts as rule (rule)}<option value={rule}>{rule}</option>{/each}
      </select>
      <button
        aria-label="Learn from a folder"
        title="Learn from a folder of valid files, to rank repairs by what is usual in them"
        disabled={!check?.report.usable}
        onclick={() => workbench.learn()}
      >
        Learn…
      </button>
    {/if}
    <GrammarTools {workbench} />
    <FileButtons {workbench} role="grammar" />
  {/snippet}
  <Editor
    document={grammar}
    label="Grammar text"
    extensions={editing}
    onfocus={() => (workbench.focused = 'grammar')}
    bind:view
  />
  {#if reading}<Reading {reading} onoverride={override} />{/if}
  {#if difference}
    <Changes
      {difference}
      against={workspace.rival?.name ?? 'the saved text'}
      onclose={workspace.rival && (() => (workspace.rival = undefined))}
    />
  {/if}
  <Problems {diagnostics} onpick={reveal} onfix={fix} />
  {#if workspace.lesson}<LessonPanel progress={workspace.lesson} onclose={() => (workspace.lesson = undefined)} />{/if}
</Pane>

<style>
  select {
    max-width: 10em;
    border-color: transparent;
    field-sizing: content;
  }
</style>
