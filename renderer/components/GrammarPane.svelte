<script lang="ts">
  import { setDiagnostics } from '@codemirror/lint';
  import { Prec } from '@codemirror/state';
  import { EditorView } from '@codemirror/view';
  import { tick, untrack } from 'svelte';
  import { plural, type Diagnostic, type RuleView, type Span, type TextEdit } from '../../core/protocol/index.ts';
  import { marking, pointAt, related } from '../editor/layers.ts';
  import { names } from '../editor/names.ts';
  import { rescan, scanning } from '../editor/scan.ts';
  import { setVerdicts, verdictGutter } from '../editor/verdicts.ts';
  import { asSent } from '../state/opening.ts';
  import { Query } from '../state/query.svelte.ts';
  import type { Workbench } from '../state/workbench.svelte.ts';
  import type { Workspace } from '../state/workspace.svelte.ts';
  import Changes from './Changes.svelte';
  import Editor from './Editor.svelte';
  import FileButtons from './FileButtons.svelte';
  import FileTabs from './FileTabs.svelte';
  import GrammarTools from './GrammarTools.svelte';
  import Pane from './Pane.svelte';
  import Problems from './Problems.svelte';
  import Reading from './Reading.svelte';
  import { isPlaced } from './status.ts';

  const { workbench, workspace }: { workbench: Workbench; workspace: Workspace } = $props();

  const grammar = $derived(workspace.grammar);
  const shown = $derived(workspace.shown);
  const check = $derived(workbench.results.check);
  const starts = $derived(check?.report.usable ? check.report.rules : workspace.start ? [workspace.start] : []);
  const editing = [
    scanning(() => {
      const { notation, files } = workspace;
      return workbench.client.call('scan', { notation, files: files.map(asSent), shown: files.indexOf(shown) });
    }),
    names({
      describe,
      textOf: (file) => workspace.files.find(({ name }) => name === file)?.text ?? '',
      goTo: (definition) => void select(definition.file, definition),
      rename: (name, to) => void workbench.rename(name, to),
    }),
    Prec.low(verdictGutter),
  ];
  const review = $derived(check?.report.usable ? workbench.reviewer.of(check.grammar) : undefined);
  /** Nobody is checking a built-in grammar that is as it came, so how far the search got is left to its view. */
  const isAsItCame = $derived(workspace.builtin !== undefined && !grammar.isFile && !grammar.isModified);
  const diagnostics = $derived([
    ...(check?.report.diagnostics ?? []),
    ...(review?.diagnostics ?? []).filter(({ kind }) => kind !== 'unsearched' || !isAsItCame),
  ]);
  /** It stays while the next is worked out, so that the editor's height does not jump with each key. */
  const difference = $derived.by(() => {
    const { request, review } = workbench.reviewer.latest ?? {};
    const isOwn = check?.report.usable && workspace.baseline?.source === request?.baseline?.source;
    return isOwn ? review?.difference : undefined;
  });
  const reading = $derived(workspace.notation === 'textbook' ? check?.report.reading : undefined);
  let view = $state.raw<EditorView>();

  $effect(() => {
    void workspace.files;
    untrack(() => view?.dispatch({ effects: rescan.of(null) }));
  });

  $effect(() => {
    if (!view || !check || !workspace.is(check.grammar)) return;
    const { source } = check.grammar;
    const marks = diagnostics.filter(isPlaced).flatMap((diagnostic) => {
      const { severity, message, hint, fixes = [] } = diagnostic;
      const actions = fixes.map(({ title, edits }) => ({
        name: title,
        apply: () => workbench.editGrammar(source, edits),
      }));
      return onShow(diagnostic).map((span) => ({ ...span, actions, severity, message: `${message}. ${hint ?? ''}` }));
    });
    view.dispatch(setDiagnostics(view.state, marks));
    if (shown === grammar && (review || !check.report.usable))
      view.dispatch({ effects: setVerdicts(view.state, review?.verdicts ?? []) });
  });

  const { stage } = untrack(() => workbench);
  const usedRules = new Query(stage, 'rules', () => (stage.size === 'closed' ? undefined : stage.selection));
  const isCurrent = $derived(usedRules.subject !== undefined && workspace.is(usedRules.subject.grammar));

  $effect(() =>
    view?.dispatch({
      effects: related.set(
        marking(
          'used-rule',
          ((isCurrent && usedRules.data) || []).flatMap(onShow),
          'The tree of the text or the selected result uses this',
        ),
      ),
    }),
  );

  $effect(() => {
    const span = stage.pointedRule;
    untrack(() => span && !view?.hasFocus && turnTo(span.inFile?.name));
  });

  $effect(() => view && pointAt(view, stage.pointedRule && onShow(stage.pointedRule).at(0)));

  /** The main file shows a place in another where it brings that in. */
  function onShow({ from, to, inFile }: Span): Span[] {
    if (shown === grammar) return [{ from, to }];
    return inFile?.name === shown.name ? [{ from: inFile.from, to: inFile.to }] : [];
  }

  function turnTo(part: string | undefined): Promise<void> {
    workspace.shownPart = part;
    return tick();
  }

  async function select(file: string | undefined, { from, to }: Span): Promise<void> {
    await turnTo(file);
    if (!view || to > view.state.doc.length) return;
    view.dispatch({ selection: { anchor: from, head: to }, effects: EditorView.scrollIntoView(from, { yMargin: 60 }) });
    view.focus();
  }

  function fix(changes: readonly TextEdit[]): void {
    if (check) workbench.editGrammar(check.grammar.source, changes);
  }

  async function describe(rule: string): Promise<string[]> {
    const facts = await workbench.client.call('describe', { grammar: workspace.source, rule }).catch(() => null);
    if (!facts) return [];
    return [shortestOf(facts), `First: ${facts.first.join(' ')}`];
  }

  function shortestOf({ shortest, shortestText }: RuleView): string {
    if (shortest === null) return 'It derives no word';
    return `Shortest: ${shortestText === undefined ? plural(shortest, 'token') : shortestText || 'ε'}`;
  }

  function reveal(diagnostic: Diagnostic): void {
    if (diagnostic.kind === 'ambiguous' || diagnostic.kind === 'unsearched') stage.show('Ambiguity');
    void select(diagnostic.inFile?.name, diagnostic.inFile ?? diagnostic);
  }
</script>

<Pane
  title="Grammar"
  detail={[!workspace.lesson && grammar.name, grammar.isModified && 'edited', workspace.model && 'learned']
    .filter(Boolean)
    .join(' · ')}
  role="grammar"
>
  {#snippet actions()}
    {#if workspace.notation !== 'textbook' && !workspace.lesson}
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
  {#if workspace.parts.length > 0}<FileTabs {workbench} {workspace} />{/if}
  <Editor {workbench} role="grammar" document={shown} label="Grammar text" extensions={editing} bind:view />
  <footer>
    {#if reading}<Reading {reading} onoverride={(directive) => workbench.amend({ directive })} />{/if}
    {#if difference}
      <Changes
        {difference}
        against={workspace.rival?.name ?? 'the saved text'}
        onclose={workspace.rival && (() => (workspace.rival = undefined))}
      />
    {/if}
    <Problems {diagnostics} onpick={reveal} onfix={fix} />
  </footer>
</Pane>

<style>
  footer {
    flex: none;
    max-height: 19vh;
    overflow: auto;
    scrollbar-width: thin;
  }
  footer:has(:global(*)) {
    border-top: 1px solid var(--line);
  }
  footer > :global(* + *) {
    border-top: 1px solid var(--line);
  }
  select {
    max-width: 10em;
    border-color: transparent;
    field-sizing: content;
  }
  @container (max-width: 460px) {
    select {
      max-width: 6em;
    }
  }
</style>
