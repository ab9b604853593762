import { isDeepStrictEqual } from "node:util";
import { fetchJson } from "../../test/support/app.js";
import { Seeded } from "../../test/support/seeded.js";
import { KINDS } from "./requests.js";

const PATIENCE_MILLISECONDS = 60_000;

/** Mixed requests to the service at `url`, each checked. A client stops at its first failure. */
export class Load {
  answered = Object.fromEntries(KINDS.map(({ name }) => [name, 0]));
  failures = [];

  constructor(url, seed) {
    this.url = url;
    this.seed = seed;
  }

  /** Each client sends one request, and then more for as long as `goesOn()`. */
  async run(goesOn) {
    const [{ N, operandLimit }, { ops }] = await Promise.all([this.#ask("/machine"), this.#ask("/op")]);
    const machine = { N: BigInt(N), limit: BigInt(operandLimit) };
    const client = async ({ name, make }, number) => {
      const context = { random: new Seeded(`${this.seed} ${name} ${number}`), machine, ops };
      while ((await this.#check(name, make(context))) && goesOn());
    };
    await Promise.all(
      KINDS.flatMap((kind) => Array.from({ length: kind.clients }, (_, number) => client(kind, number))),
    );
  }

  async #ask(path, body) {
    return (await fetchJson(this.url + path, body, AbortSignal.timeout(PATIENCE_MILLISECONDS))).body;
  }

  async #check(kind, { path, body, wanted, found }) {
    const outcome = await this.#ask(path, body)
      .then(found)
      .catch((error) => String(error.cause ?? error));
    const right = isDeepStrictEqual(outcome, wanted);
    if (right) this.answered[kind]++;
    else this.failures.push({ kind, path, body, wanted, found: outcome });
    return right;
  }
}
