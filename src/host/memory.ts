import { totalmem } from "node:os";
import type { HostMemory } from "../api/memory.js";

/** Without a cgroup limit, Node reports nothing, zero or a huge number, depending on its version. */
export function hostMemory(total = totalmem(), constrained = process.constrainedMemory()): HostMemory {
  return constrained > 0 && constrained < total
    ? { bytes: constrained, holder: "this container" }
    : { bytes: total, holder: "this host" };
}
