import { Budget, type Work } from '../base/budget.ts';
import { Revision } from '../base/edits.ts';
import { GrammarError, LimitError, locateAll, NearmissError, StartError } from '../base/errors.ts';
import { HOLE, ruleNames } from '../grammar/grammar.ts';
import { compile, type Compiled, type Resources } from '../language/compile.ts';
import { complete } from '../language/complete.ts';
import { EditedText } from '../language/edited-text.ts';
import type { FixResult } from '../language/fix.ts';
import type { Learned, LearningProgress } from '../language/learning/learn.ts';
import type { RepairOptions } from '../language/options.ts';
import { parse } from '../language/parse.ts';
import { repair } from '../language/repair.ts';
import type { Expectation } from '../lexer/expectations.ts';
import { lexWithAnyHoles } from '../lexer/lexer.ts';
import { readSyntax } from '../notations/read.ts';
import type {
  Analysis,
  AnalysisRequest,
  Builtin,
  CorpusRequest,
  CorpusResult,
  Foretaste,
  GradeRequest,
  GradeResult,
  GrammarReport,
  GrammarSource,
  LearningRequest,
  Methods,
  PatchRequest,
  Review,
  ReviewRequest,
  Subject,
  ViewOutcome,
  ViewRequest,
} from '../protocol/messages.ts';
import { AutomatonError } from '../regular/machine.ts';
import { LONGEST_SNIPPET } from '../repair/regions/fixer.ts';
import type { Converted, ConvertedFiles } from '../tools/convert.ts';
import { lint } from '../tools/lints/lints.ts';
import { readingOf } from '../tools/reading.ts';
import { withSyntaxFixes } from '../tools/self-repair.ts';
import { Stages } from '../tools/trace/stages.ts';
import type { RuleView } from '../views/design.ts';
import { review } from './review.ts';
import { highlightSnippet } from './snippet-highlights.ts';
import { testEdit } from './sources.ts';

/** Enough for a person to flip between languages, or to undo an edit, without a recompilation. */
const GRAMMARS_KEPT = 6;
const PROGRESS_MS = 150;
const REPAIRS_PER_REGION = 4;
/** A text that is repaired region by region gets this many times a snippet's time. */
const TIME_FOR_REGIONS = 6;

/** What the engine does for a window. The larger tools load at their first use, so the static page starts sooner. */
export class EngineMethods {
  /** Most recently used last. */
  private readonly compiled = new Map<string, Compiled>();
  private readonly longText = new EditedText();
  private latest: { key: string; stages: Stages } | undefined;

  constructor(
    readonly builtins: readonly Builtin[],
    private readonly resources: Resources,
  ) {}

  async check(source: GrammarSource, signal: AbortSignal): Promise<GrammarReport> {
    try {
      const { grammar, diagnostics } = this.compile(source);
      return {
        usable: true,
        diagnostics: locateAll(source.source, [...diagnostics, ...lint(grammar, source.source)]),
        rules: ruleNames(grammar),
        examples: grammar.examples.map(({ text }) => text),
        settings: grammar.syntax.settings,
        hasSignatures: grammar.checker !== undefined,
        reading: readingOf(grammar, source.source),
      };
    } catch (error) {
      if (error instanceof StartError)
        return { ...(await this.check({ ...source, start: undefined }, signal)), lacksStart: true };
      if (!(error instanceof GrammarError)) throw error;
      const diagnostics = await withSyntaxFixes(
        source.source,
        source.notation,
        error.diagnostics,
        new Budget(Infinity, signal),
      );
      return { usable: false, diagnostics, rules: [], examples: [], settings: [] };
    }
  }

  review(
    { grammar, model, baseline }: ReviewRequest,
    signal: AbortSignal,
    tell: (part: Review) => void,
  ): Promise<Review> {
    let before: Compiled | undefined;
    try {
      before = baseline && this.compile(baseline);
    } catch (error) {
      if (!(error instanceof NearmissError)) throw error;
    }
    // The grammar's tests are of its own start, whichever rule the user is trying.
    const tested = this.compile({ ...grammar, start: undefined }, model);
    return review(grammar.source, { language: this.compile(grammar, model), tested, baseline: before }, signal, tell);
  }

  async describe({ grammar, rule }: Methods['describe']['params'], signal: AbortSignal): Promise<RuleView | null> {
    const { ruleView } = await import('../views/design.ts');
    return new Budget(Infinity, signal).finish('describe', ruleView(this.compile(grammar), { rule }));
  }

  async next({ grammar, text }: Methods['next']['params'], signal: AbortSignal): Promise<Expectation[]> {
    const { nextTokens } = await import('../views/design.ts');
    return new Budget(Infinity, signal).finish('next', nextTokens(this.compile(grammar).grammar, text));
  }

  async convert({ grammar, target }: Methods['convert']['params']): Promise<Converted> {
    const { convert } = await import('../tools/convert.ts');
    return convert(this.compile(grammar).grammar, target);
  }

  async export({ grammar: source, target, name }: Methods['export']['params']): Promise<ConvertedFiles> {
    const { convertToFiles } = await import('../tools/convert.ts');
    const { railroadPage } = await import('../tools/railroad-page.ts');
    const { grammar } = this.compile(source);
    if (target !== 'railroad') return convertToFiles(grammar, target, name);
    return { files: [{ name: `${name}.html`, text: railroadPage(grammar, name) }], notes: [] };
  }

  async corpus(
    request: CorpusRequest,
    signal: AbortSignal,
    tell: (result: CorpusResult) => void,
  ): Promise<CorpusResult> {
    const { runCorpus } = await import('./folders.ts');
    return runCorpus(this.compile(request.grammar), request, signal, tell);
  }

  async grade(request: GradeRequest, signal: AbortSignal): Promise<GradeResult> {
    const { gradeAll } = await import('./folders.ts');
    return gradeAll(request, signal);
  }

  async suggest({ grammar, test }: PatchRequest, signal: AbortSignal): Promise<Methods['suggest']['result']> {
    const { grammar: original } = this.compile(grammar);
    const settings = Object.fromEntries(original.syntax.settings.map(({ name, value }) => [name, value]));
    const compiled = (source: string) =>
      source === grammar.source ? original : compile(source, { ...grammar, settings }, this.resources).grammar;
    const examples = test && { [test.expectation]: [test.text] };
    const { suggest } = await import('../tools/patches/suggest.ts');
    const { effectsOf } = await import('../tools/patches/effects.ts');
    const { patches, notes } = await suggest(grammar.source, compiled, { ...examples, signal });
    const offered = patches.map((patch) => {
      const { summary, edits, text } = patch;
      const adding = test && testEdit({ ...grammar, source: text }, test);
      const editsWithTest = adding ? Revision.of(grammar.source, edits).with([adding]).edits : edits;
      return { summary, edits, effects: effectsOf(patch), editsWithTest };
    });
    return { patches: offered, notes };
  }

  async analyze(
    { grammar, model, text, against, options }: AnalysisRequest,
    signal: AbortSignal,
    tell: (foretaste: Foretaste) => void,
  ): Promise<Analysis> {
    if (against) return this.intersect({ grammar, text, against }, signal);
    const language = this.compile(grammar, model);
    const lexing = (options.stubs ? language.withStubs() : language).grammar;
    const snippet = lexWithAnyHoles(lexing, text);
    tell({ highlights: highlightSnippet(lexing, snippet) });
    if (snippet.tokens.some(({ terminal }) => terminal === HOLE)) {
      const budget = new Budget(options.timeout, signal);
      const { completions, ...result } = await complete(language, text, options, budget);
      return { mode: 'complete', suggestions: completions, ...result, ...effortOf(budget) };
    }

    if (snippet.tokens.length > LONGEST_SNIPPET)
      return regionsOf(language, this.longText, text, { ...options, signal }, (draft) => tell({ draft }));

    const { lm, ...usual } = options;
    const isNeural = (options.ranker ?? 'auto') === 'auto' && language.rankers.preferred === 'neural';
    const steps: RepairOptions[] = [
      ...(isNeural ? [{ ...usual, ranker: 'counts' as const }] : []),
      usual,
      ...(lm ? [options] : []),
    ];
    let draft = await repairsOf(language, text, steps[0], signal);
    for (const step of steps.slice(1)) {
      if (draft.mode !== 'repair' || draft.ranOutOfTime || (step.lm && draft.sure)) break;
      tell({ draft });
      // This lets the draft leave, and the next keystroke's cancellation arrive.
      await new Promise((resume) => setTimeout(resume));
      const { note } = step.lm ? {} : await language.rankers.choose('auto');
      const next: Analysis | string = note ?? (await repairsOf(language, text, step, signal).catch(complaintOf));
      if (typeof next === 'string') draft = { ...draft, notes: [...draft.notes, next] };
      else if (next.mode === 'repair' && !next.ranOutOfTime) draft = { ...next, drawnRadius: draft.drawnRadius };
    }
    return draft;
  }

  /** Gives the folder. Without one, the default model is fetched. */
  async model(
    { folder }: Methods['model']['params'],
    signal: AbortSignal,
    tell: (share: number) => void,
  ): Promise<string> {
    const { languageModels } = this.resources;
    if (!languageModels) throw new NearmissError('This engine cannot run a language model');
    let told = 0;
    folder ??= await languageModels.download((share) => share - told >= 0.01 && tell((told = share)), signal);
    await languageModels.open(folder)(['a', 'b'], signal);
    return folder;
  }

  private async intersect(subject: Subject, signal: AbortSignal): Promise<Analysis> {
    const { summaryOf } = await import('../views/intersection.ts');
    try {
      return {
        mode: 'intersect',
        ...(await new Budget(Infinity, signal).finish('intersect', summaryOf(this.stagesOf(subject)))),
      };
    } catch (error) {
      if (error instanceof AutomatonError) return { mode: 'unread', message: error.message, offset: error.offset };
      throw error;
    }
  }

  /** `tell` hears from time to time how far it is. */
  async learn(
    { grammar, samples }: LearningRequest,
    signal: AbortSignal,
    tell: (progress: LearningProgress) => void,
  ): Promise<Learned> {
    const readable = samples.map((sample) => ({
      name: sample.name,
      // A turn of the event loop for each lets the progress out, and a cancellation in.
      read: () =>
        new Promise<string>((resolve, reject) =>
          'text' in sample ? setTimeout(resolve, 0, sample.text) : reject(new NearmissError(sample.error)),
        ),
    }));
    const language = this.compile(grammar);
    await language.rankers.fetch();
    const { learn } = await import('../language/learning/learn.ts');
    return learn(language, readable, {}, new Budget(Infinity, signal), tell);
  }

  /** `tell` hears from time to time what is being worked out. */
  async view(
    { subject, name, params }: ViewRequest,
    signal: AbortSignal,
    tell: (activity: string) => void,
  ): Promise<ViewOutcome> {
    const { VIEWS } = await import('../views/index.ts');
    let reporting;
    try {
      const stages = this.stagesOf(subject);
      reporting = setInterval(() => tell(stages.activity()), PROGRESS_MS);
      if (stages.mode === 'repair') await stages.language.rankers.fetch();
      const view = VIEWS[name] as (stages: Stages, params: unknown) => Work<unknown>;
      return { data: await new Budget(Infinity, signal).finish('view', view(stages, params)) };
    } catch (error) {
      if (error instanceof LimitError) return { tooLarge: error.message };
      throw error;
    } finally {
      clearInterval(reporting);
    }
  }

  /** Only the latest is kept, since its charts can take hundreds of megabytes. */
  private stagesOf(subject: Subject): Stages {
    const key = JSON.stringify(subject);
    if (this.latest?.key !== key)
      this.latest = { key, stages: new Stages(this.compile(subject.grammar), subject.text, subject) };
    return this.latest.stages;
  }

  private compile(
    { source, notation, start, includes, names, settings: chosen = {} }: GrammarSource,
    model?: string,
  ): Compiled {
    const isChosen = Object.keys(chosen).length > 0;
    const declared = isChosen ? readSyntax(source, notation, includes, chosen).settings : [];
    const settings = Object.fromEntries(declared.map(({ name, value }) => [name, value]));
    const key = `${notation} ${start ?? ''}\n${source}\0${model ?? ''}\0${JSON.stringify([includes, settings, names])}`;
    const language =
      this.compiled.get(key) ?? compile(source, { notation, start, includes, settings, names, model }, this.resources);
    this.compiled.delete(key);
    this.compiled.set(key, language);
    if (this.compiled.size > GRAMMARS_KEPT) this.compiled.delete([...this.compiled.keys()][0]);
    return language;
  }
}

/** A later step that fails leaves the list as it was. */
function complaintOf(error: unknown): string {
  if (error instanceof NearmissError) return `${error.message}.`;
  throw error;
}

function effortOf(budget: Budget): { ranOutOfTime: boolean; milliseconds: number } {
  return { ranOutOfTime: budget.ranOut, milliseconds: budget.spent };
}

async function repairsOf(
  language: Compiled,
  text: string,
  options: RepairOptions,
  signal: AbortSignal,
): Promise<Analysis> {
  const budget = new Budget(options.timeout, signal);
  const { valid, repairs, ...result } = await repair(language, text, options, budget);
  if (valid) return { mode: 'valid', trees: await countTrees(language, text, options, budget), doubts: result.doubts };
  const explains = language.grammar.checker !== undefined;
  return { mode: 'repair', suggestions: repairs, ...result, drawnRadius: result.radius, explains, ...effortOf(budget) };
}

async function regionsOf(
  language: Compiled,
  edited: EditedText,
  text: string,
  options: RepairOptions,
  tell: (draft: Analysis) => void,
): Promise<Analysis> {
  const start = performance.now();
  let milliseconds = 0;
  const analysisOf = ({ valid, regions, notes, doubts }: FixResult): Analysis =>
    valid
      ? { mode: 'valid', trees: undefined, doubts }
      : {
          mode: 'regions',
          regions,
          notes,
          doubts,
          explains: language.grammar.checker !== undefined,
          milliseconds,
        };
  const timed = (result: FixResult) => ((milliseconds ||= performance.now() - start), analysisOf(result));
  const wanted = {
    ...options,
    top: REPAIRS_PER_REGION,
    timeout: options.timeout && options.timeout * TIME_FOR_REGIONS,
  };
  const analysis = timed(await edited.fix(language, text, wanted, (draft) => tell(timed(draft))));
  if (analysis.mode !== 'valid') return analysis;
  return { ...analysis, trees: await countTrees(language, text, options, new Budget(Infinity, options.signal)) };
}

async function countTrees(
  language: Compiled,
  text: string,
  { stubs }: RepairOptions,
  budget: Budget,
): Promise<string | undefined> {
  try {
    const { trees, uncounted } = await parse(stubs ? language.withStubs() : language, text, {}, budget);
    return uncounted ? undefined : trees;
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}
