/** Carries the notes on variables from the graph to the instructions. They take no part in any choice of code. */
import type { Note, Stretch, Trail, Whereabouts } from "../../machine/trail.js";
import { type Block, type Graph, isTemporary, type Node, successors, type Word } from "../graph.js";
import { resolve } from "./prune.js";
import type { Registers } from "./registers.js";

const wordsOf = (note: Note<Word>): Word[] => ("variable" in note ? (note.words ?? []).map(resolve) : []);

/** Places one block's notes while its instructions are selected. */
export class NotePlacer {
  readonly placed: Stretch["notes"][number][] = [];
  private readonly ahead: Set<Word>;
  /** A sum may have been moved past the note that names it. */
  private waiting: Note<Word>[] = [];

  constructor(
    nodes: readonly Node[],
    private readonly registers: Registers,
  ) {
    this.ahead = new Set(nodes);
  }

  /** To be called after each node, with the number of instructions so far. */
  pass(node: Node, after: number): void {
    this.ahead.delete(node);
    if (node.note) this.waiting.push(node.note);
    this.waiting = this.waiting.filter((note) => {
      const words = wordsOf(note);
      if (words.some((word) => this.ahead.has(word))) return true;
      const located =
        "variable" in note ? { ...note, words: note.words && words.map((word) => this.find(word)) } : note;
      this.placed.push({ after, note: located });
      return false;
    });
  }

  private find(word: Word): Whereabouts {
    if (typeof word === "number") return { constant: word };
    const register = isTemporary(word) ? this.registers.stillHolding(word) : this.registers.find(word);
    return register === undefined ? undefined : { register };
  }
}

/** Must come before `layOut`, which changes the blocks' exits. */
export function trailOf(graph: Graph, selectedFor: (block: Block) => Omit<Stretch, "next">): Trail {
  const positions = new Map(graph.map((block, at) => [block, at]));
  return graph.map((block) => ({ ...selectedFor(block), next: successors(block).map((next) => positions.get(next)!) }));
}

export function renumber(trail: Trail, registerFor: (register: number) => number): Trail {
  const moved = (word: Whereabouts): Whereabouts =>
    word && "register" in word ? { register: registerFor(word.register) } : word;
  return trail.map((stretch) => ({
    ...stretch,
    test: registerFor(stretch.test),
    notes: stretch.notes.map(({ after, note }) => ({
      after,
      note: "variable" in note ? { ...note, words: note.words?.map(moved) } : note,
    })),
  }));
}
