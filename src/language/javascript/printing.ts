/** Writes `console.log` lines and results on the output tape, in the form of `protocol.ts`. */
import type * as Js from "acorn";
import type { Routine, Word } from "../../compiler/index.js";
import { type Legend, Mark } from "../backend/signed/protocol.js";
import { NATURAL, type Type, UNSET, type Value } from "../backend/signed/types.js";
import { addressOf, countUp, elementsOf, lengthOf } from "./arrays.js";
import { methodOf } from "./builtins.js";
import { framedBody } from "./calls.js";
import { type Env, refuse, unsupported } from "./env.js";
import { valueOf } from "./expressions.js";
import { cached, isClass, isInert, type Syntax } from "./names.js";
import { fieldsIn } from "./objects.js";
import { piecesOf } from "./subset.js";
import { type Shape, unionOf } from "./world.js";

/** A string in it is a label from the source. A list is the pieces of one string. */
type Item = Value | string | (Value | string)[];

const publicFields = (env: Env, shape: Shape) =>
  fieldsIn(env, shape).placed.filter(({ name }) => !(shape.maker && name.startsWith("#")));

export const legendOf = (env: Env): Legend => ({
  texts: [...env.pass.labels.keys()],
  shapes: env.world.shapes.map((shape) => publicFields(env, shape)),
});

/** The type, and all that can be reached from it. It notes that these are printed. */
function withContents(env: Env, type: Type): Type {
  const shapes = env.world.among(env.world.shapes, type);
  const fields = shapes.flatMap((shape) => publicFields(env, shape)).map(({ values }) => values.type);
  const wider = type | elementsOf(env, { word: 0, type }) | unionOf(fields);
  if (wider !== type) return withContents(env, wider);
  for (const shape of shapes) env.world.raise(shape, "isPrinted");
  for (const site of env.world.among(env.world.arraySites, type)) env.world.raise(site, "isMeasured");
  return type;
}

function writeLabel({ pass: { labels }, tape }: Env, text: string, ends = false): void {
  tape.put([Mark.text, cached(labels, text, () => labels.size)], ends);
}

function writeValue(env: Env, value: Value, ends: boolean, writeReference: (value: Value) => void): void {
  const { flow, kinds, tape, world } = env;
  tape.write(value, ends, (other) =>
    flow.block((done) => {
      for (const { text, kind } of world.textsAmong(other.type)) {
        other = kinds.when(other, kind, () => {
          writeLabel(env, text, ends);
          done();
        });
      }
      if (env.code.reachable) writeReference(other);
    }),
  );
}

/** The routine that writes a value of this type as JSON has it, where a function counts as undefined. */
function writerOf(env: Env, type: Type): Routine {
  const { code, flow, kinds, layout, pass, tape, world } = env;
  const step = code.currentStep;
  const name = `writing ${step} ${type}`;
  const writeCell = (word: Word, cellType: Type, ifEmpty: number): void =>
    flow.block((done) => {
      const value = kinds.when({ word, type: cellType | UNSET }, UNSET, () => {
        tape.put([ifEmpty]);
        done();
      });
      writeValue(env, value, false, () => code.call(routine, [word]));
    });
  const writeArray = (array: Value): void => {
    const length = lengthOf(env, array);
    const end = addressOf(env, array, { word: layout.magnitude(length.word), type: NATURAL });
    tape.put([Mark.array]);
    countUp(env, length, (word) => writeCell(code.load(code.add(end, word)), elementsOf(env, array), Mark.undefined));
  };
  const writeObject = (object: Value, shape: Shape): void => {
    const maker = shape.maker?.node;
    const hasOwnForm =
      shape.fields.has("toJSON") || (maker && isClass(maker) && methodOf(maker, "toJSON", false, "method"));
    if (hasOwnForm) unsupported(env, "prints an object that has toJSON. Print what that gives.");
    tape.put([Mark.object, shape.id]);
    for (const { offset, isStamped, values } of publicFields(env, shape)) {
      if (isStamped) tape.put([code.load(code.add(object.word, offset - 1))]);
      writeCell(code.load(code.add(object.word, offset)), values.type, Mark.absent);
    }
  };
  const body = ([word]: Word[]): Word => {
    flow.block((done) => {
      const closing = (write: (value: Value) => void) => (value: Value) => {
        write(value);
        tape.put([Mark.end]);
        done();
      };
      let rest = kinds.when({ word, type: type & world.references }, world.arrays, closing(writeArray));
      for (const shape of world.among(world.shapes, type))
        rest = kinds.when(
          rest,
          shape.kind,
          closing((object) => writeObject(object, shape)),
        );
      tape.put([Mark.undefined]);
    });
    return word;
  };
  const graph = () => code.inStep(step, () => framedBody(env, 1, body));
  const routine: Routine = cached(pass.routines, name, () => ({ name: "printing", frame: pass.frame, graph }));
  return routine;
}

/** `barred` are the kinds that Node would show by their source text or by a method of theirs. */
function write(env: Env, value: Value, ends: boolean, barred: (contents: Type) => Type): void {
  writeValue(env, value, ends, (reference) => {
    const contents = withContents(env, reference.type);
    env.kinds.when(reference, barred(contents), () =>
      unsupported(env, "turns a function or an object into text. Print its parts."),
    );
    env.code.call(writerOf(env, contents), [reference.word]);
  });
}

export function printLine(env: Env, items: readonly Item[]): void {
  const { tape, world } = env;
  const [first] = items;
  const standsAlone =
    items.length === 1 && (typeof first === "string" || (!Array.isArray(first) && !(first.type & world.references)));
  const writeItem = (item: Value | string, barred: (contents: Type) => Type): void =>
    typeof item === "string" ? writeLabel(env, item, standsAlone) : write(env, item, standsAlone, barred);
  if (!standsAlone) tape.put([Mark.line]);
  for (const item of items) {
    if (!Array.isArray(item)) writeItem(item, () => world.functions);
    else {
      tape.put([Mark.pieces]);
      for (const piece of item)
        writeItem(piece, (contents) => (contents & (world.functions | world.objects) ? world.references : 0n));
      tape.put([Mark.end]);
    }
  }
  if (!standsAlone) tape.put([Mark.end], true);
}

export function printResult(env: Env, value: Value): void {
  env.tape.put([Mark.result]);
  write(env, value, false, () => env.world.functions);
}

const FORMAT = /%[sdifjoOc%]/;

/** A call of `console`. One that is not `isShown` only evaluates its arguments. */
export function printCall(env: Env, node: Js.CallExpression, isShown: boolean): void {
  const { kinds, world } = env;
  const given = node.arguments;
  const parts = given.map((argument) => piecesOf(argument) ?? [argument]);
  if (given.some(({ type }) => type === "SpreadElement"))
    return void refuse(env, node, ["A spread in console.log", "Print the array itself."]);
  const formats = ({ type }: Value) =>
    unionOf(world.textsAmong(type).map(({ text, kind }) => (FORMAT.test(text) ? kind : 0n)));
  const advice = "Give the labels and the values as separate arguments.";
  if (isShown && given.length > 1 && parts[0].some((piece) => typeof piece === "string" && FORMAT.test(piece))) {
    return void refuse(env, node, ["A format string", advice]);
  }
  const lastToAct = parts.flat().findLast((piece): piece is Syntax => typeof piece !== "string" && !isInert(piece));
  const items = parts.map((pieces, at): Item => {
    const values = pieces.map((piece) => {
      if (typeof piece === "string") return piece;
      const value = valueOf(env, piece);
      if (at === 0 && given.length > 1)
        kinds.when(value, formats(value), () => unsupported(env, `has a format string. ${advice}`));
      // A piece becomes text at once, but is written only after all the arguments have been evaluated.
      const mayChange = pieces.length > 1 && lastToAct && piece.end <= lastToAct.start;
      return mayChange
        ? kinds.when(value, world.references, () =>
            unsupported(env, `puts an array in a string that later code may change. ${advice}`),
          )
        : value;
    });
    return values.length === 1 ? values[0] : values;
  });
  if (isShown && env.code.reachable) printLine(env, items);
}
