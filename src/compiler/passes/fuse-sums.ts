import { type Block, foldConstants, type Graph, Node, type Word } from "../graph.js";

function fuseBlock(block: Block): void {
  /** Sums with one use, held back until it comes. Those used in a later block come out at the end. */
  const held = new Set<Node>();
  const nodes: Node[] = [];
  const take = (word: Word): word is Node => word instanceof Node && held.delete(word);
  for (const node of block.nodes) {
    if (node.kind === "sum") {
      if (node.args.some((arg) => arg instanceof Node && held.has(arg))) {
        node.args = foldConstants(node.args.flatMap((arg) => (take(arg) ? arg.args : arg)));
        while (node.args.length < 2) node.args.push(0);
      }
      if (node.uses === 1) {
        held.add(node);
        continue;
      }
    } else {
      for (const arg of node.args) if (take(arg)) nodes.push(arg);
    }
    nodes.push(node);
  }
  // A branch's test comes last, so that it is tested where it is computed, in R[0].
  const test = block.exit.kind === "branch" ? block.exit.args.filter(take) : [];
  block.nodes = nodes.concat([...held], test);
}

/**
 * Merges a sum with one use into the sum that uses it, or moves it to just before its use.
 * Either way its value passes through R[0] and is never saved. Needs `prune` first.
 */
export function fuseSums(graph: Graph): void {
  graph.forEach(fuseBlock);
}
