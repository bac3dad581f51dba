// The canvas on which an automaton is drawn. Each change rewrites the automaton's text.
import type { Point } from '../../core/drawing/shapes.ts';
import type { MachineState, StateDiagram } from '../../core/protocol/index.ts';
import { machineStateAt, placesOf, type DrawnMachine } from '../pictures/machine.ts';
import type { Stage } from './stage.svelte.ts';

export type Tool = 'move' | 'state' | 'arc';

/** What differs between a finite automaton and a pushdown one. */
export interface Kind<Diagram extends StateDiagram<object>> {
  read(text: string): Diagram;
  write(diagram: Diagram): string;
  drawn(diagram: Diagram): DrawnMachine;
  /** The arcs for what the user has typed as a label. It throws if that is none. */
  arcsFor(label: string, ends: { from: number; to: number }, diagram: Diagram): Diagram['arcs'];
}

/** Where the text is. It is undefined while there is none to edit. */
interface Sheet {
  readonly text: string | undefined;
  rewrite(text: string): void;
}

const EXAMPLES = /^[ \t]*-{3,}[ \t]*$[^]*/m;

export class Drawing<Diagram extends StateDiagram<object>> {
  tool = $state<Tool>('move');
  label = $state('');
  private dragged = $state.raw<Diagram>();

  constructor(
    private readonly stage: Stage,
    private readonly kind: Kind<Diagram>,
    private readonly sheet: Sheet,
  ) {}

  /** It is read here, and not taken from the engine, so that quick clicks each build on the last. */
  private readonly typed = $derived.by(() => {
    try {
      const { text } = this.sheet;
      const read = text === undefined ? undefined : this.kind.read(text.replace(EXAMPLES, ''));
      return read?.states.length ? read : undefined;
    } catch {
      return undefined;
    }
  });

  /** Undefined if the text cannot be drawn on. */
  get diagram(): Diagram | undefined {
    return this.dragged ?? this.typed;
  }

  get drawn(): DrawnMachine | undefined {
    return this.diagram && this.kind.drawn(this.diagram);
  }

  get chosen(): number {
    return this.diagram?.states.findIndex(({ name }) => name === this.stage.picks.state) ?? -1;
  }

  pick(point: Point): void {
    const { drawn, tool, chosen: from } = this;
    if (!drawn) return;
    const to = machineStateAt(drawn, point);
    const isArc = tool === 'arc' && from >= 0 && to >= 0;
    this.stage.pick({ state: isArc ? undefined : drawn.states[to]?.name });
    if (tool === 'state' && to < 0) this.change((own) => withState(own, point));
    if (isArc)
      this.change((own) => ({
        ...own,
        arcs: [...own.arcs, ...this.kind.arcsFor(this.label.trim(), { from, to }, own)],
      }));
  }

  grab(point: Point): { move(place: Point): void; drop(): void } | undefined {
    const { diagram, drawn } = this;
    const state = drawn && this.tool === 'move' ? machineStateAt(drawn, point) : -1;
    if (!diagram || state < 0) return undefined;
    const before = this.pinned(diagram);
    return {
      move: (place) => (this.dragged = withChanged(before, state, { place })),
      drop: () => {
        if (this.dragged) this.change((own) => own);
        this.dragged = undefined;
      },
    };
  }

  setFinal(final: boolean): void {
    this.change((own) => withChanged(own, this.chosen, { final }));
  }

  makeStart(): void {
    this.change((own) => withOrder(own, [this.chosen, ...this.others()]));
  }

  removeState(): void {
    this.change((own) => withOrder(own, this.others()));
  }

  removeArc(index: number): void {
    this.change((own) => ({ ...own, arcs: own.arcs.toSpliced(index, 1) }));
  }

  private others(): number[] {
    return [...(this.diagram?.states.keys() ?? [])].filter((state) => state !== this.chosen);
  }

  /** The text keeps its comments and its examples. */
  private change(make: (diagram: Diagram) => Diagram): void {
    const { diagram, sheet } = this;
    if (!diagram || sheet.text === undefined) return;
    const comments = sheet.text.replace(EXAMPLES, '').match(/^[ \t]*#.*/gm) ?? [];
    sheet.rewrite(
      [...comments, this.kind.write(make(this.pinned(diagram))), ...(EXAMPLES.exec(sheet.text) ?? [])].join('\n'),
    );
  }

  /** Every state gets its place, so that none moves when another is added. */
  private pinned(diagram: Diagram): Diagram {
    const places = placesOf(this.kind.drawn(diagram));
    return { ...diagram, states: diagram.states.map((state, at) => ({ ...state, place: places[at] })) };
  }
}

function withState<Diagram extends StateDiagram<object>>(diagram: Diagram, place: Point): Diagram {
  let number = 0;
  while (diagram.states.some(({ name }) => name === `q${number}`)) number++;
  return { ...diagram, states: [...diagram.states, { name: `q${number}`, final: false, place }] };
}

function withChanged<Diagram extends StateDiagram<object>>(
  diagram: Diagram,
  state: number,
  changes: Partial<MachineState>,
): Diagram {
  return { ...diagram, states: diagram.states.with(state, { ...diagram.states[state], ...changes }) };
}

/** Keeps these states, in this order. The first is the start. */
function withOrder<Diagram extends StateDiagram<object>>(diagram: Diagram, order: readonly number[]): Diagram {
  const moved = diagram.arcs.map((arc) => ({ ...arc, from: order.indexOf(arc.from), to: order.indexOf(arc.to) }));
  const states = order.map((state) => diagram.states[state]);
  return { ...diagram, states, arcs: moved.filter(({ from, to }) => from >= 0 && to >= 0) };
}
