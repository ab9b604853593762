/** What the editor shows beside and over the source: breakpoints, counts and the line being executed. */
import { type EditorState, type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  gutter,
  GutterMarker,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import { h } from "../dom.js";
import { grouped } from "../numbers.js";

class TextMarker extends GutterMarker {
  constructor(private readonly text: string) {
    super();
  }

  override toDOM(): HTMLElement {
    return h("span", {}, this.text);
  }
}

const DOT = new TextMarker("●");
const EXECUTING = Decoration.line({ class: "cm-executing" });

/** Lines count from 1. Those that the source does not have are left out. */
export const setBreakpoints = StateEffect.define<readonly number[]>();
export const setCounts = StateEffect.define<Readonly<Record<number, number>>>();
export const setExecuting = StateEffect.define<readonly number[]>();

const startsOf = ({ doc }: EditorState, lines: Iterable<number>): [number, number][] =>
  [...lines].filter((line) => line >= 1 && line <= doc.lines).map((line) => [line, doc.line(line).from]);

/** A breakpoint moves with its line as the source is edited. It is kept as a position in the text. */
const breakpoints = StateField.define<readonly number[]>({
  create: () => [],
  update(positions, { effects, changes, state }) {
    const lines = effects.find((effect) => effect.is(setBreakpoints))?.value as number[] | undefined;
    return lines ? startsOf(state, lines).map(([, from]) => from) : positions.map((at) => changes.mapPos(at, 1));
  },
});

export const breakpointLines = (state: EditorState): number[] =>
  [...new Set(state.field(breakpoints).map((at) => state.doc.lineAt(at).number))].sort((a, b) => a - b);

function toggleBreakpoint(view: EditorView, at: number): boolean {
  const lines = new Set(breakpointLines(view.state));
  const { number } = view.state.doc.lineAt(at);
  if (!lines.delete(number)) lines.add(number);
  view.dispatch({ effects: setBreakpoints.of([...lines]) });
  return true;
}

/** Counts and the executing line belong to one text, so any edit removes them. */
const counts = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty as RangeSet<GutterMarker>,
  update(markers, { effects, docChanged, state }) {
    for (const effect of effects) {
      if (!effect.is(setCounts)) continue;
      const marker = ([line, from]: [number, number]) => new TextMarker(grouped(effect.value[line])).range(from);
      return RangeSet.of(startsOf(state, Object.keys(effect.value).map(Number)).map(marker), true);
    }
    return docChanged ? (RangeSet.empty as RangeSet<GutterMarker>) : markers;
  },
});

const executing = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(decorations, { effects, docChanged, state }) {
    for (const effect of effects) {
      if (effect.is(setExecuting))
        return Decoration.set(startsOf(state, effect.value).map(([, from]) => EXECUTING.range(from)));
    }
    return docChanged ? Decoration.none : decorations;
  },
  provide: (field) => EditorView.decorations.from(field),
});

const domEventHandlers = { mousedown: (view: EditorView, { from }: { from: number }) => toggleBreakpoint(view, from) };

export const marks: Extension = [
  breakpoints,
  counts,
  executing,
  gutter({ class: "cm-counts", markers: ({ state }) => state.field(counts) }),
  gutter({
    class: "cm-breakpoints",
    markers: ({ state }) => RangeSet.of(startsOf(state, breakpointLines(state)).map(([, from]) => DOT.range(from))),
    renderEmptyElements: true,
    domEventHandlers,
  }),
  lineNumbers({ domEventHandlers }),
  keymap.of([{ key: "F9", run: (view) => toggleBreakpoint(view, view.state.selection.main.head) }]),
];
