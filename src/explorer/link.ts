/** A state as a URL fragment and back. docs/explorer.md gives the format, which is a promise. */
import { LANGUAGES } from "../api/requests.js";
import { MEASURE_NAMES } from "../api/scale/answer.js";
import { FORMS, METHODS } from "../api/settings.js";
import { PHASES, type State, VIEWS } from "./state.js";

const VERSION = "2";

/** A short fragment can unpack to a great deal. */
const MOST_BYTES = 8 * 2 ** 20;

export class BadLink extends Error {}

type Check = (value: unknown) => boolean;
type Shape<T> = { readonly [Key in keyof T]: Check | Shape<T[Key]> };

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const text: Check = (value) => typeof value === "string";
const natural: Check = (value) => Number.isSafeInteger(value) && (value as number) >= 0;
const naturals: Check = (value) => Array.isArray(value) && value.every(natural);
const texts: Check = (value) => isObject(value) && Object.values(value).every(text);
const oneOf =
  (choices: readonly unknown[]): Check =>
  (value) =>
    choices.includes(value);

const position = { phase: oneOf(PHASES), time: natural, breakpoints: naturals };
const query = { op: text, expr: text, operands: texts, N: text, d: text, form: oneOf(FORMS), root: text };
const program = {
  language: oneOf([...LANGUAGES, "auto"]),
  source: text,
  N: text,
  input: text,
  c: text,
  d: text,
  budget: text,
};
const write = { ...program, lines: naturals, position };
const SHAPE_1 = { view: oneOf(VIEWS), query, scale: { op: text, d: text }, step: position, write };

const withMethod = { ...query, method: oneOf(METHODS) };
const sinceVersion2 = { name: text, call: text, arguments: text, root: text, power: text, generate: text };
const SHAPE: Shape<State> = {
  ...SHAPE_1,
  query: withMethod,
  stepped: withMethod,
  write: { ...write, ...sinceVersion2 },
  growth: { measure: oneOf(MEASURE_NAMES), isMeasured: oneOf([false, true]), held: { ...program, ...sinceVersion2 } },
};

const tooLong = (): BadLink => new BadLink(`A link holds at most ${MOST_BYTES / 2 ** 20} MiB of text.`);
const damaged = (cause: string): BadLink => new BadLink(`This link is damaged: ${cause}.`);

/** A field that is left out takes its default, and one that is unknown is ignored. */
function conform<T>(value: unknown, shape: Check | Shape<T>, fallback: T, path: string): T {
  if (value === undefined) return fallback;
  if (!(typeof shape === "function" ? shape : isObject)(value))
    throw damaged(`${path} has a value that it cannot have`);
  if (typeof shape === "function") return value as T;
  const result = { ...fallback };
  for (const key of Object.keys(shape) as (keyof T & string)[]) {
    result[key] = conform((value as T)[key], shape[key], fallback[key], `${path}.${key}`);
  }
  return result;
}

async function transform(bytes: BlobPart, through: CompressionStream | DecompressionStream): Promise<Blob> {
  const reader = new Blob([bytes]).stream().pipeThrough(through).getReader();
  const chunks: BlobPart[] = [];
  for (let size = 0, next = await reader.read(); !next.done; next = await reader.read()) {
    if ((size += next.value.length) > MOST_BYTES) throw tooLong();
    chunks.push(next.value);
  }
  return new Blob(chunks);
}

/** Without the `#`. */
export async function encodeLink(state: State): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify(state));
  if (json.length > MOST_BYTES) throw tooLong();
  const packed = new Uint8Array(await (await transform(json, new CompressionStream("deflate"))).arrayBuffer());
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
  return `v${VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

async function unpack(payload: string): Promise<unknown> {
  try {
    const packed = Uint8Array.from(atob(payload.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
    return JSON.parse(await (await transform(packed, new DecompressionStream("deflate"))).text());
  } catch (error) {
    throw error instanceof BadLink ? error : damaged("it was cut short or changed when it was copied");
  }
}

/** In version 1, Ask and Step through had one query between them, and a program was a script unless it said otherwise. */
function fromVersion1(value: unknown, defaults: State): State {
  const fallback: State = { ...defaults, write: { ...defaults.write, name: "", language: "script" } };
  const state = conform(value, SHAPE_1 as unknown as Shape<State>, fallback, "state");
  return { ...state, stepped: structuredClone(state.query) };
}

/** Rejects with `BadLink`. */
export async function decodeLink(fragment: string, defaults: State): Promise<State> {
  const [, version, payload] = /^v(\d{1,9})\.(.*)$/.exec(fragment) ?? [];
  if (version === undefined) throw damaged(`the part after # should start with "v${VERSION}."`);
  if (version === "1") return fromVersion1(await unpack(payload), defaults);
  if (version !== VERSION) {
    throw new BadLink(
      `This link has version ${version}, but this release reads versions 1 and ${VERSION}. Open it on a newer cstpp.`,
    );
  }
  return conform(await unpack(payload), SHAPE, defaults, "state");
}
