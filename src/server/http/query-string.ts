import querystring from "fast-querystring";

const PLAIN_OPERANDS = /^x=(\d+)(?:&y=(\d+))?$/;

/** What Fastify's own parser gives, with a shortcut for the commonest query. */
export function parseQueryString(text: string): Record<string, unknown> {
  const match = PLAIN_OPERANDS.exec(text);
  if (!match) return querystring.parse(text);
  return match[2] === undefined ? { x: match[1] } : { x: match[1], y: match[2] };
}
