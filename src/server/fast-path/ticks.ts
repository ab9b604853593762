import { executionAsyncResource } from "node:async_hooks";

const kept: object[] = [];

/**
 * Node makes an object for each `process.nextTick`, several times a request. If a full garbage collection finds none
 * alive, as those of the start-up do, V8 forgets their shape and builds them slowly from then on, which costs about a
 * sixth of the request rate. One that is kept for good prevents that.
 */
export function keepTicksFast(): void {
  process.nextTick(() => kept.push(executionAsyncResource()));
}
