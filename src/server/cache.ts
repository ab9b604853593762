import { LRUCache } from "lru-cache";

/** Each machine reserves gigabytes of address space, however small it is, so entries are counted as well as weighed. */
const MOST_ENTRIES = 256;

export interface Sized {
  readonly byteLength: number;
}

interface Making {
  readonly value: Promise<Sized>;
  readonly controller: AbortController;
  waiters: number;
}

/** Costly things within a memory limit, the least recently used going first. A key must fix its value's type. */
export class Cache {
  private readonly made: LRUCache<string, Sized>;
  private readonly making = new Map<string, Making>();

  constructor(readonly maxBytes: number) {
    const sizeCalculation = (value: Sized, key: string) => value.byteLength + 2 * key.length;
    this.made = new LRUCache({ max: MOST_ENTRIES, maxSize: maxBytes, sizeCalculation });
  }

  get bytes(): number {
    return this.made.calculatedSize;
  }

  get<Value extends Sized>(key: string): Value | undefined {
    return this.made.get(key) as Value | undefined;
  }

  /** Requests for one key share one making, which is cancelled when the last of them has left. */
  async obtain<Value extends Sized>(
    key: string,
    signal: AbortSignal,
    make: (signal: AbortSignal) => Promise<Value>,
  ): Promise<Value> {
    const cached = this.get<Value>(key);
    if (cached) return cached;
    signal.throwIfAborted();
    const making = this.making.get(key) ?? this.start(key, make);
    making.waiters++;
    const leave = () => {
      if (--making.waiters > 0) return;
      this.making.delete(key);
      making.controller.abort();
    };
    signal.addEventListener("abort", leave);
    try {
      return (await making.value) as Value;
    } finally {
      signal.removeEventListener("abort", leave);
    }
  }

  private start(key: string, make: (signal: AbortSignal) => Promise<Sized>): Making {
    const controller = new AbortController();
    const value = make(controller.signal)
      .then((made) => (this.made.set(key, made), made))
      .finally(() => controller.signal.aborted || this.making.delete(key));
    const making = { value, controller, waiters: 0 };
    this.making.set(key, making);
    return making;
  }
}
