/** CodeMirror for all the languages. Tab is left to the browser, so the keyboard is never trapped in it. */
import { javascriptLanguage } from "@codemirror/lang-javascript";
import { bracketMatching, indentOnInput, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Compartment, Prec, type Text } from "@codemirror/state";
import { EditorView, keymap, type ViewUpdate } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { minimalSetup } from "codemirror";
import type { Language } from "../../api/requests.js";
import { MNEMONICS } from "../../language/textbook/syntax.js";
import { OPCODE_NAMES } from "../../machine/instructions.js";
import { CATALOGUE } from "../../operations/catalogue.js";
import { clamp } from "../numbers.js";
import type { WriteState } from "../state.js";
import type { Mark } from "../worker/fault.js";
import { breakpointLines, marks, setBreakpoints, setCounts, setExecuting } from "./editor-marks.js";

function assembly(instructions: readonly string[]) {
  const known = new Set(instructions.map((name) => name.toLowerCase()));
  return StreamLanguage.define({
    token(stream) {
      if (stream.match(/^([;#]|\/\/).*/)) return "comment";
      if (stream.match(/^\d+/)) return "number";
      stream.match(/^(\w+|[^])/);
      return known.has(stream.current().toLowerCase()) && stream.peek() !== ":" ? "keyword" : null;
    },
  });
}

const GRAMMARS = {
  script: javascriptLanguage,
  javascript: javascriptLanguage,
  listing: assembly([...OPCODE_NAMES, ...CATALOGUE.map(({ name }) => name)]),
  textbook: assembly([...MNEMONICS.keys()]),
};

/** It underlines the word at the mark's column, or its whole line if it has no column. */
function diagnostic(doc: Text, { detail, line, column }: Mark, severity: Diagnostic["severity"]): Diagnostic {
  const { from, text } = doc.line(clamp(line, 1, doc.lines));
  const start = clamp(column === undefined ? text.search(/\S/) : column - 1, 0, text.length);
  const word = column === undefined ? text.slice(start) : /^(\w+|.?)/.exec(text.slice(start))![0];
  return { from: from + start, to: from + start + word.length, severity, message: detail };
}

/** Left to itself, Chromium copies the selection's style into an attribute, which the page's policy forbids. */
const typeOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== "insertText" || data === null || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
    return true;
  },
});

export interface EditorListener {
  readonly onEdit: (source: string) => void;
  readonly onBreakpoints: (lines: number[]) => void;
  readonly onCursor: (line: number) => void;
  readonly onRun: () => void;
}

type Contents = Pick<WriteState, "source" | "lines">;

export class Editor {
  readonly view: EditorView;
  private readonly grammar = new Compartment();

  constructor({ source, lines }: Contents, listener: EditorListener) {
    const onUpdate = ({ state, startState, docChanged, selectionSet }: ViewUpdate): void => {
      if (docChanged) listener.onEdit(state.doc.toString());
      else if (selectionSet) listener.onCursor(state.doc.lineAt(state.selection.main.head).number);
      const now = breakpointLines(state);
      if (now.join() !== breakpointLines(startState).join()) listener.onBreakpoints(now);
    };
    const extensions = [
      minimalSetup,
      marks,
      typeOverSelection,
      this.grammar.of([]),
      syntaxHighlighting(classHighlighter),
      bracketMatching(),
      indentOnInput(),
      Prec.high(keymap.of([{ key: "Mod-Enter", run: () => (listener.onRun(), true) }])),
      EditorView.lineWrapping,
      EditorView.cspNonce.of(document.querySelector<HTMLElement>("link[nonce]")!.nonce!),
      EditorView.contentAttributes.of({ "aria-label": "Source" }),
      EditorView.updateListener.of(onUpdate),
    ];
    this.view = new EditorView({ doc: source, extensions });
    this.view.dispatch({ effects: setBreakpoints.of(lines) });
  }

  /** Undo brings the old text back. */
  replace(source: string): void {
    const changes = { from: 0, to: this.view.state.doc.length, insert: source };
    this.view.dispatch({ changes, selection: { anchor: 0 }, effects: setBreakpoints.of([]), scrollIntoView: true });
  }

  setLanguage(language: Language): void {
    this.view.dispatch({ effects: this.grammar.reconfigure(GRAMMARS[language]) });
  }

  showMarks(marks: readonly Mark[] = [], severity: Diagnostic["severity"] = "error"): void {
    const { state } = this.view;
    this.view.dispatch(
      setDiagnostics(
        state,
        marks.map((mark) => diagnostic(state.doc, mark, severity)),
      ),
    );
  }

  showCounts(byLine: Readonly<Record<number, number>>): void {
    this.view.dispatch({ effects: setCounts.of(byLine) });
  }

  /** It scrolls the editor only, for the page must not move while a run plays. */
  showExecuting(line?: number): void {
    const { view } = this;
    view.dispatch({ effects: setExecuting.of(line === undefined ? [] : [line]) });
    if (line === undefined || line > view.state.doc.lines) return;
    const { top, bottom } = view.lineBlockAt(view.state.doc.line(line).from);
    const { scrollTop, clientHeight } = view.scrollDOM;
    if (top < scrollTop || bottom > scrollTop + clientHeight) view.scrollDOM.scrollTop = top - clientHeight / 3;
  }
}
