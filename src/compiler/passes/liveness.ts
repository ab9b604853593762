import { type Block, type Graph, isTemporary, type Node, successors } from "../graph.js";

/** For each block, the temporaries computed before it that it or a later block reads. Its parameters are not among them. */
export function liveOnEntry(graph: Graph): Map<Block, Set<Node>> {
  const live = new Map(graph.map((block) => [block, new Set<Node>()]));
  const position = new Map(graph.map((block, at) => [block, at]));
  const hasLoop = graph.some((block, at) => successors(block).some((next) => position.get(next)! <= at));
  let changed;
  do {
    changed = false;
    for (const block of graph.toReversed()) {
      const needed = new Set<Node>();
      for (const next of successors(block)) for (const node of live.get(next)!) needed.add(node);
      for (const arg of block.exit.args) if (isTemporary(arg)) needed.add(arg);
      for (let at = block.nodes.length - 1; at >= 0; at--) {
        needed.delete(block.nodes[at]);
        for (const arg of block.nodes[at].args) if (isTemporary(arg)) needed.add(arg);
      }
      for (const parameter of block.parameters) needed.delete(parameter);
      changed ||= needed.size > live.get(block)!.size;
      live.set(block, needed);
    }
  } while (changed && hasLoop);
  if (live.get(graph[0])!.size > 0) throw new Error("A word is used on a path that does not compute it.");
  return live;
}
