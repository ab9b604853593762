/**
 * What is known of a program from one pass to the next. A call is inlined where it can be, so each way to reach a
 * function is a context with arrays, closures and variables of its own.
 */
import { Analysis, Summary, type Type } from "../backend/signed/types.js";
import type { LoopSummary } from "../backend/signed/flow.js";
import { cached, type ClassNode, type Declared, type FunctionNode, type Syntax } from "./names.js";

/** The arrays that one place in one context makes. */
export interface ArraySite {
  readonly kind: Type;
  readonly elements: Summary;
  /** One that is made only once can be given M cells, so that no index needs a check. `shift` would move its end. */
  room: "as needed" | "may have all" | "all";
  /** False if its first length is written in the source. It is then given all the room only if it is written to. */
  readonly isLong: boolean;
  /** If nothing asks for its length, one that has all the room does not keep it. */
  isMeasured: boolean;
}

export interface Field {
  readonly values: Summary;
  /** It is set after the object is made, so it may be absent. */
  readonly isLate: boolean;
}

/** The instances of one class, or the literals with the same keys. */
export interface Shape {
  readonly kind: Type;
  readonly id: number;
  readonly fields: Map<string, Field>;
  readonly maker?: FunctionSite;
  isPrinted: boolean;
}

/** A function or a class in one context. */
export interface FunctionSite {
  readonly kind: Type;
  readonly node: FunctionNode | ClassNode;
  readonly context: Context;
  /** Undefined in the prelude's top level. */
  readonly scope: ScopeSite | undefined;
  readonly isPrelude: boolean;
  /** It is called where it is not known which closure it is, so each closure must carry its scopes' records. */
  isBoxed: boolean;
  /** It may be made more than once, so that its kind does not tell which class it is. */
  repeats: boolean;
  /** For when it is not inlined. */
  outline?: { readonly context: Context; readonly parameters: Summary[]; readonly result: Summary };
}

/** A variable that is used from a routine, or after its scope has ended, and so cannot live in a temporary register. */
export interface Shared {
  readonly position: number;
  readonly values: Summary;
  constant?: number;
}

/** A scope in one context. */
export interface ScopeSite {
  readonly parent: ScopeSite | undefined;
  readonly declared: ReadonlyMap<string, Declared>;
  /** If it is entered only once, these have a register each. Otherwise each entry makes a record of them on the heap. */
  readonly shared: Map<string, Shared>;
  readonly isOnce: boolean;
}

export class Context {
  /** By the function's node for its parameters, and otherwise by the block or statement. */
  readonly scopes = new Map<object, ScopeSite>();
  private readonly loops = new Map<Syntax, LoopSummary>();
  readonly arrays = new Map<Syntax, ArraySite>();
  readonly functions = new Map<Syntax, FunctionSite>();
  private readonly calls = new Map<Syntax, Map<FunctionSite, Context>>();
  /** Grows along calls, and from a function to the closures that it makes. */
  readonly depth: number;

  constructor(
    private readonly parent?: Context,
    private readonly call?: Syntax,
    private readonly callee?: FunctionSite,
  ) {
    this.depth = Math.max(parent?.depth ?? 0, callee?.context.depth ?? 0) + (callee?.isPrelude ? 0 : 1);
  }

  loopAt(node: Syntax): LoopSummary {
    return cached(this.loops, node, (): LoopSummary => new Map());
  }

  inside(call: Syntax, callee: FunctionSite): Context {
    const callees = cached(this.calls, call, () => new Map<FunctionSite, Context>());
    return cached(callees, callee, () => new Context(this, call, callee));
  }

  /** How often this call of that function lies on the way here. */
  passesThrough(call: Syntax, callee: Syntax): number {
    return Number(this.call === call && this.callee?.node === callee) + (this.parent?.passesThrough(call, callee) ?? 0);
  }
}

export class World extends Analysis {
  readonly root = new Context();
  readonly arraySites: ArraySite[] = [];
  readonly shapes: Shape[] = [];
  readonly functionSites: FunctionSite[] = [];
  /** The strings that are values. */
  readonly textKinds = new Map<string, Type>();
  /** The arrays among the arguments, by what holds them. */
  readonly argumentArrays = new Map<Summary, ArraySite>();
  readonly argumentTypes: Summary[] = [];
  readonly argumentShapes: Shape[] = [];
  /** The kind of what exists only while compiling: a fraction, a list of arguments, a scope's record. */
  readonly phantom = super.newKind();
  objects: Type = 0n;
  functions: Type = 0n;
  texts: Type = 0n;
  private kinds = 0;
  private readonly shapesByKey = new Map<string | FunctionSite, Shape>();

  /**
   * `spend` is told of the work that gives no instructions and yet grows with the source, in steps that each take
   * about as long as looking at one site. It throws once there has been too much.
   */
  constructor(readonly spend: (steps: number) => void) {
    super();
  }

  override newKind(): Type {
    // Each kind makes the later types longer.
    this.spend(++this.kinds);
    return super.newKind();
  }

  among<Site extends { readonly kind: Type }>(sites: readonly Site[], type: Type): Site[] {
    this.spend(sites.length * (1 + this.kinds / 500));
    return sites.filter(({ kind }) => kind & type);
  }

  get references(): Type {
    return this.arrays | this.objects | this.functions;
  }

  /** What JavaScript turns into a number or a string by rules that the RAM does not follow. */
  get converted(): Type {
    return this.references | this.texts;
  }

  newArraySite(room: ArraySite["room"], isLong = true): ArraySite {
    const site = { kind: this.newKind(), elements: new Summary(), room, isLong, isMeasured: false };
    this.arrays |= site.kind;
    this.arraySites.push(site);
    return site;
  }

  functionSite(
    context: Context,
    node: FunctionSite["node"],
    scope: ScopeSite | undefined,
    isPrelude: boolean,
  ): FunctionSite {
    return cached(context.functions, node, () => {
      const site = { kind: this.newKind(), node, context, scope, isPrelude, isBoxed: false, repeats: false };
      this.functions |= site.kind;
      this.functionSites.push(site);
      return site;
    });
  }

  shapeOf(made: readonly string[] | FunctionSite): Shape {
    const [keys, maker] = "kind" in made ? [[], made] : [made];
    return cached(this.shapesByKey, maker ?? JSON.stringify(keys), () => {
      const fields = new Map(keys.map((key) => [key, { values: new Summary(), isLate: false }]));
      const shape = { kind: this.newKind(), id: this.shapes.length, fields, maker, isPrinted: false };
      this.objects |= shape.kind;
      this.shapes.push(shape);
      return shape;
    });
  }

  /** The strings that a value of this type may be. */
  textsAmong(type: Type): { text: string; kind: Type }[] {
    return type & this.texts
      ? this.among(
          [...this.textKinds].map(([text, kind]) => ({ text, kind })),
          type,
        )
      : [];
  }

  textKind(text: string): Type {
    const kind = cached(this.textKinds, text, () => this.newKind());
    this.texts |= kind;
    return kind;
  }

  /** Sets a flag that earlier code of this pass has taken to be unset. */
  raise<Flag extends string>(holder: Record<Flag, boolean>, flag: Flag): void {
    this.isStale ||= !holder[flag];
    holder[flag] = true;
  }
}

export const unionOf = (types: readonly Type[]): Type => types.reduce((all, type) => all | type, 0n);
