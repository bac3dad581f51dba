// What the engine has told of the file in the grammar's editor. Until it tells again, that moves with the text.
import { ChangeSet, EditorState, StateEffect, StateField, type ChangeDesc, type Extension } from '@codemirror/state';
import { EditorView, scrollPastEnd, ViewPlugin, type PluginValue, type ViewUpdate } from '@codemirror/view';
import type { Scan, Span } from '../../core/protocol/index.ts';
import { changesText, setColours } from './layers.ts';

export interface KnownScan extends Omit<Scan, 'highlights'> {
  /** Whether it is of the text as it is now. */
  isFresh: boolean;
}

const LINES_IN_SIGHT = 8;

const setScan = StateEffect.define<KnownScan>();

/** Dispatch it when the grammar's other files have changed. */
export const rescan = StateEffect.define();

export const scanned = StateField.define<KnownScan | undefined>({
  create: () => undefined,
  update(known, transaction) {
    const given = transaction.effects.findLast((effect) => effect.is(setScan));
    if (given) return given.value;
    if (!known || !changesText(transaction)) return known;
    return { ...known, occurrences: moved(known.occurrences, transaction.changes), isFresh: false };
  },
});

/** `ask` is for a scan of the text as it is now. */
export function scanning(ask: () => Promise<Scan>): Extension {
  return [
    scanned,
    ViewPlugin.define((view) => new Scanner(view, ask)),
    EditorState.languageData.of((state) => {
      const line = state.field(scanned)?.lineComment;
      return line ? [{ commentTokens: { line } }] : [];
    }),
  ];
}

/** One scan is under way at a time, and none is cancelled: a long grammar's would never arrive while the user types. */
class Scanner implements PluginValue {
  /** What has been typed since the scan that is under way was asked for. */
  private typed: ChangeDesc | undefined;
  private isWanted = false;
  private isDestroyed = false;

  constructor(
    private readonly view: EditorView,
    private readonly ask: () => Promise<Scan>,
  ) {
    void this.scan();
  }

  update({ changes, docChanged, transactions }: ViewUpdate): void {
    if (!docChanged && !transactions.some(({ effects }) => effects.some((effect) => effect.is(rescan)))) return;
    if (this.typed) {
      this.typed = this.typed.composeDesc(changes);
      this.isWanted = true;
    } else void this.scan();
  }

  destroy(): void {
    this.isDestroyed = true;
  }

  private async scan(): Promise<void> {
    this.typed = ChangeSet.empty(this.view.state.doc.length).desc;
    this.isWanted = false;
    // The grammar's check names whatever fault stops a scan.
    const scan = await this.ask().catch(() => undefined);
    if (this.isDestroyed) return;
    const { typed } = this;
    this.typed = undefined;
    if (scan) this.show(scan, typed);
    if (this.isWanted) void this.scan();
  }

  /** A file's first scan also says where it opens. */
  private show({ highlights, ...scan }: Scan, typed: ChangeDesc): void {
    const { state } = this.view;
    const effects = [
      setScan.of({ ...scan, occurrences: moved(scan.occurrences, typed), isFresh: typed.empty }),
      setColours(moved(highlights, typed)),
    ];
    const isAtStart = typed.empty && !state.field(scanned) && this.view.viewport.from === 0;
    const line = isAtStart && state.selection.main.head === 0 ? state.doc.lineAt(scan.opensAt).number : 1;
    if (line > LINES_IN_SIGHT) {
      effects.push(StateEffect.appendConfig.of(scrollPastEnd()));
      effects.push(EditorView.scrollIntoView(state.doc.line(line - 1).from, { y: 'start' }));
    }
    this.view.dispatch({ effects });
  }
}

/** A span that was typed over is dropped. */
function moved<Each extends Span>(spans: Each[], changes: ChangeDesc): Each[] {
  if (changes.empty) return spans;
  return spans
    .map((span) => ({ ...span, from: changes.mapPos(span.from, 1), to: changes.mapPos(span.to, -1) }))
    .filter(({ from, to }) => from < to);
}
