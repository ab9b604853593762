import { type Block, type Graph, hasEffect, isTemporary, Node, type Word } from "../graph.js";

export function resolve(word: Word): Word {
  while (word instanceof Node && word.replacement !== undefined) word = word.replacement;
  return word;
}

/** Lists in each parameter's `args` the words that jumps pass to it. */
function collectIncoming(graph: Graph): void {
  for (const block of graph) for (const parameter of block.parameters) parameter.args = [];
  for (const { exit } of graph) {
    if (exit.kind === "jump") exit.target.parameters.forEach((parameter, at) => parameter.args.push(exit.args[at]));
  }
}

/** A parameter that only ever receives one word, or itself, is that word. */
function replaceTrivialParameters(graph: Graph): void {
  for (let changed = true; changed;) {
    changed = false;
    for (const parameter of graph.flatMap((block) => block.parameters)) {
      if (parameter.replacement !== undefined) continue;
      const incoming = new Set(parameter.args.map(resolve));
      incoming.delete(parameter);
      if (incoming.size !== 1) continue;
      [parameter.replacement] = incoming;
      changed = true;
    }
  }
}

function countUses(graph: Graph): void {
  const pending: Node[] = [];
  const use = (args: Word[]): void =>
    args.forEach((arg, at) => {
      const word = (args[at] = resolve(arg));
      if (isTemporary(word) && word.uses++ === 0 && !hasEffect(word)) pending.push(word);
    });
  for (const { nodes, exit } of graph) {
    for (const node of nodes) if (hasEffect(node)) use(node.args);
    if (exit.kind === "branch") use(exit.args);
  }
  for (let node = pending.pop(); node; node = pending.pop()) use(node.args);
}

const isLive = (node: Node): boolean => node.uses > 0 || hasEffect(node);

function dropDeadArguments({ exit }: Block): void {
  if (exit.kind === "jump") exit.args = exit.args.filter((_, at) => isLive(exit.target.parameters[at])).map(resolve);
}

/** Removes guards, trivial parameters and all that no effect or branch depends on, and sets each node's `uses`. */
export function prune(graph: Graph): void {
  for (const block of graph) for (const node of block.nodes) if (node.kind === "guard") node.replacement = node.args[0];
  collectIncoming(graph);
  replaceTrivialParameters(graph);
  countUses(graph);
  graph.forEach(dropDeadArguments);
  for (const block of graph) {
    block.parameters = block.parameters.filter(isLive);
    block.nodes = block.nodes.filter(isLive);
  }
}
