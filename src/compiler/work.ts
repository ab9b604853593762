/** The certificate of a table's fill: how many instructions it can take, for every N. */
import type { Growth } from "../machine/image.js";
import { type Allowance, type Block, type Graph, successors } from "./graph.js";
import { collectTerms, growth, multiplyGrowth } from "./growth.js";

/**
 * Erasing the cycles from a run leaves one forward path through the graph. Each cycle erased is a forward path from a
 * loop's head and the jump back to it, and there are no more of those than the loop has rounds. So the run is at most
 * the longest forward path, plus each loop's rounds times its longest cycle.
 *
 * It reads the edges now, because laying the blocks out shortens some. The function it gives takes the number of
 * instructions that each block became. Its result is undefined if a loop has no count.
 */
export function workOf(graph: Graph): (lengths: ReadonlyMap<Block, number>) => Growth | undefined {
  const positions = new Map(graph.map((block, at) => [block, at]));
  const edges = graph.map((block) => successors(block).map((next) => positions.get(next)!));
  /** For each loop's head, the blocks that jump back to it, in order. */
  const latches = new Map<number, number[]>();
  edges.forEach((targets, from) => {
    for (const head of targets) if (head <= from) latches.set(head, [...(latches.get(head) ?? []), from]);
  });

  return (lengths) => {
    /** The longest forward path that starts with the block `first` and ends with one of `ends`. */
    const longestPath = (first: number, ends: readonly number[]): number => {
      const through = new Map([[first, 0]]);
      for (let at = first; at <= ends[ends.length - 1]; at++) {
        if (!through.has(at)) continue;
        const length = through.get(at)! + (lengths.get(graph[at]) ?? 0);
        through.set(at, length);
        for (const next of edges[at]) if (next > at) through.set(next, Math.max(through.get(next) ?? 0, length));
      }
      return ends.reduce((longest, end) => Math.max(longest, through.get(end) ?? 0), 0);
    };

    const longestRound = new Map<Allowance, number>();
    for (const [head, ends] of latches) {
      const { allowance } = graph[head];
      if (!allowance?.rounds) return undefined;
      longestRound.set(allowance, Math.max(longestRound.get(allowance) ?? 0, longestPath(head, ends)));
    }
    const inLoops = [...longestRound].flatMap(([{ rounds = [] }, length]) => multiplyGrowth(rounds, growth(length, 0)));
    return collectTerms([...growth(longestPath(0, [...graph.keys()]), 0), ...inLoops]);
  };
}
