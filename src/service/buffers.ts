import type { Image } from "../machine/image.js";

/** What makes an image large. A thread that transfers these spares the receiving one a copy. */
export const buffersOf = ({ preprocessing, procedures }: Image): ArrayBuffer[] => [
  ...new Set(
    [...preprocessing, ...procedures].flatMap(({ words, stepOf }) => [words.buffer, stepOf.buffer] as ArrayBuffer[]),
  ),
];
