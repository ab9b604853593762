/**
 * The paper's second reference integer: N^k for Time(N^k), or ceil(N^(1/c)) for reduced preprocessing. The RAM works it
 * out, and it stands in for N wherever the compiler asks for that: in every table, check and bound. Only the user's own
 * N stays what it is.
 */
import type { Settings } from "../../compiler/draft.js";
import { growth, Table } from "../../compiler/index.js";
import { rootOfN } from "../../operations/tables/base.js";
import { requireInteger, type Sizes } from "../options.js";
import type { Prepared } from "../prepared.js";

const rootTable = (root: number): Table =>
  new Table({
    name: "ROOT_OF_N",
    summary: `ceil(N^(1/${root})), which sizes the tables and the small integers in place of N.`,
    registers: [`N^(1/${root})`],
    fill: (code, self) => code.define(self.register(code), rootOfN(code, root)),
  });

const powerTable = (power: number): Table =>
  new Table({
    name: "POWER_OF_N",
    summary: `N^${power}, which sizes the tables, values and addresses in place of N.`,
    registers: [`N^${power}`],
    // N <= B, since B^2 >= N^2.
    scratch: [...growth(1, 1), ...growth(1, 0)],
    fill(code, self) {
      const { freeCell } = code.program;
      const mark = code.add(freeCell, code.givenN());
      const product = code.variable(code.givenN());
      code.store(mark, 1);
      for (let factors = 1; factors < power; factors++) {
        const term = product.value;
        const address = code.variable(code.add(freeCell, 1));
        code.loop((exit) => {
          code.ifNonzero(code.load(address.value), exit);
          code.increase(product, term);
          code.increase(address);
        });
      }
      code.store(mark, 0);
      code.define(self.register(code), product.value);
    },
  });

export function standInFor({ power, root }: Pick<Sizes, "power" | "root">): Settings["standIn"] {
  return power > 1 || root > 1 ? { power, root, table: power > 1 ? powerTable(power) : rootTable(root) } : undefined;
}

/** ceil(N^(1/root)), for the host's side of the tapes and of the memory. */
export function reduced(N: number, root: number): number {
  const near = Math.round(N ** (1 / root));
  return BigInt(near) ** BigInt(root) >= N ? near : near + 1;
}

/** A front end's program takes N^power for N. This one takes N. */
export function atPower(prepared: Prepared): Prepared {
  const { power = 1 } = prepared;
  if (power === 1) return prepared;
  const raised = (N: number): number => Number(BigInt(N) ** BigInt(power));
  return {
    ...prepared,
    memory(N) {
      const { perN, fixed } = prepared.memory(2).registers;
      requireInteger("N", N, 2, Math.floor(((2 ** 52 - fixed) / perN) ** (1 / power)));
      const { registers, cells } = prepared.memory(raised(N));
      return { registers: { perN: registers.perN * (raised(N) / N), fixed: registers.fixed }, cells };
    },
    tape: prepared.tape && ((request) => prepared.tape!({ ...request, N: raised(request.N) })),
    transcribe: (ending, N) => prepared.transcribe(ending, raised(N)),
    enlarge(ending, N) {
      const enlarged = prepared.enlarge?.(ending, raised(N));
      return enlarged && atPower(enlarged);
    },
  };
}
