import { untrack } from 'svelte';
import type { Workbench } from './workbench.svelte.ts';

const TIMEOUT_MS = 5_000;
const GRAMMAR_HAS_ERRORS = 'The grammar has errors. Results come back once they are fixed.';

/** Keeps the check following the grammar, the results the check and the snippet, and the stages the results. The store follows all. */
export function followEdits(workbench: Workbench): void {
  const { results, stage } = workbench;
  let checked: Workbench['current'];

  $effect(() => {
    const workspace = workbench.current;
    if (!workspace) return;
    const grammar = workspace.source;
    const isEdit = workspace === checked;
    checked = workspace;
    void untrack(() => results.checkGrammar(grammar, { isEdit })).then(
      (report) => report && workspace.takeReport(report),
    );
  });

  $effect(() => {
    const { current, backend, radius, stubs, top } = workbench;
    if (!results.check || !current?.is(results.check.grammar)) return;
    const { grammar, report, failure = GRAMMAR_HAS_ERRORS } = results.check;
    const request = {
      grammar,
      model: current.model?.text,
      text: current.against ? '' : current.snippet.text,
      against: current.against,
      options: {
        radius,
        backend,
        stubs,
        top,
        lm: workbench.languageModel.folder,
        guessedEncoding: current.snippet.isEncodingGuessed,
        timeout: TIMEOUT_MS,
      },
    };
    untrack(() => {
      if (report.usable) void results.analyze(request);
      else results.settle(request, { mode: 'failed', message: failure });
    });
  });

  $effect(() => {
    const { current } = workbench;
    const { check } = results;
    if (!check?.report.usable || !current?.is(check.grammar)) return undefined;
    return workbench.reviewer.start({ grammar: check.grammar, model: current.model?.text, baseline: current.baseline });
  });

  const wantsCorpus = $derived(stage.switches.view === 'Corpus' || Boolean(workbench.current?.specimens.length));
  $effect(() => {
    const { current } = workbench;
    const { check } = results;
    if (!wantsCorpus || !check?.report.usable || !current?.is(check.grammar)) return undefined;
    const request = { grammar: check.grammar, name: current.grammar.name, specimens: current.specimens };
    return untrack(() => workbench.corpus.start(current, request));
  });

  $effect(() => {
    if (workbench.current) workbench.keeper.keep(workbench.stored);
  });

  $effect(() => {
    if (workbench.current) void untrack(() => workbench.files.refresh());
  });

  $effect.pre(() => {
    const { answer, selected } = results;
    void stage.isTriangle;
    untrack(() => stage.follow(answer, selected?.distance));
  });
}
