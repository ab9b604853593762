import { isDeepStrictEqual } from "node:util";
import { Seeded } from "../../test/support/seeded.js";
import { ask, survey } from "../service.js";
import { type Kind, KINDS, type Reply, type Request } from "./requests.js";

type Failure = Partial<Omit<Request, "found">> & { readonly kind: string; readonly found: unknown };

/** Mixed requests to the service at `url`, each checked. A client stops at its first failure. */
export class Load {
  readonly answered = Object.fromEntries(KINDS.map(({ name }) => [name, 0]));
  readonly failures: Failure[] = [];

  constructor(
    private readonly url: string,
    private readonly seed: string,
  ) {}

  /** Each client sends one request, and then more for as long as `goesOn()`. */
  async run(goesOn: () => boolean): Promise<void> {
    const { range, ops } = await survey(this.url);
    const client = async ({ name, make }: Kind, number: number) => {
      const context = { random: new Seeded(`${this.seed} ${name} ${number}`), range, ops };
      while ((await this.check(name, make(context))) && goesOn());
    };
    await Promise.all(
      KINDS.flatMap((kind) => Array.from({ length: kind.clients }, (_, number) => client(kind, number))),
    );
  }

  private async check(kind: string, { path, body, wanted, found }: Request): Promise<boolean> {
    const outcome = await ask<Reply>(this.url + path, body)
      .then(found)
      .catch(String);
    const right = isDeepStrictEqual(outcome, wanted);
    if (right) this.answered[kind]++;
    else this.failures.push({ kind, path, body, wanted, found: outcome });
    return right;
  }
}
