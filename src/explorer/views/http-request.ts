/** The HTTP request that asks the service the same query, as a curl line and for real. */
import { DEFAULT_LIMITS } from "../../api/limits.js";
import { button, card, h, note, scroller } from "../dom.js";
import { counted } from "../numbers.js";
import { copyButton } from "../widgets/copy.js";
import type { Explained } from "../worker/ask.js";
import type { Query } from "./query-form.js";

interface HttpRequest {
  readonly url: string;
  readonly body?: string;
}

type HttpAnswer = { result: string | null; instructions: { total: number } } | { detail: string };

function requestFor({ served, op, names, operands: values, N, program }: Query, answer: Explained): HttpRequest {
  const at = (path: string): string => new URL(path, location.href).href;
  const operands = Object.fromEntries(names.map((name, position) => [name, String(values[position])]));
  if (served) return { url: at(`op/${op}?${new URLSearchParams(operands)}`) };
  const { source, ...settings } = program;
  const expr = op ? `${op}(${names.join(", ")})` : source;
  const needed = answer.preprocessing.instructions + answer.bound;
  const maxInstructions = needed > DEFAULT_LIMITS.defaultInstructions ? needed : undefined;
  return { url: at("eval"), body: JSON.stringify({ expr, operands, N, ...settings, maxInstructions }) };
}

const shellWord = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

const curlLine = ({ url, body }: HttpRequest): string =>
  `curl ${shellWord(url)}${body ? ` -H 'content-type: application/json' -d ${shellWord(body)}` : ""}`;

async function compare({ url, body }: HttpRequest, own: Explained): Promise<string> {
  const post = { method: "POST", headers: { "content-type": "application/json" }, body };
  const answer = (await (await fetch(url, body ? post : {})).json()) as HttpAnswer;
  if ("detail" in answer) return `The service says: ${answer.detail}`;
  const { result, instructions } = answer;
  const agrees = result === (own.result?.toString() ?? null) && instructions.total === own.total;
  return `The service ${agrees ? "agrees" : "differs"}: ${result ?? "overflow"} in ${counted(instructions.total, "instruction")}.`;
}

export function requestCard(query: Query, answer: Explained): HTMLElement {
  const request = requestFor(query, answer);
  const line = curlLine(request);
  const verdict = Object.assign(note("This page ran the program itself."), { role: "status" });
  const send = (): void => {
    verdict.textContent = "Asking the service…";
    void compare(request, answer)
      .catch(() => "The service did not answer. This page works without it.")
      .then((text) => (verdict.textContent = text));
  };
  const buttons = h(
    "div",
    "buttons",
    copyButton("Copy", () => line),
    button("Send to the service", send),
    verdict,
  );
  return card("The same over HTTP", scroller("curl line", "curl", h("code", {}, line)), buttons);
}
