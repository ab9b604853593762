/** What the parts of a whole program are called. */
import { type Image, type Section, type Step, stepAt } from "../machine/image.js";

/** `sections` lie back to back from 0. An index past their end counts as in the last. */
export const sectionAt = <S extends Section>(sections: readonly S[], index: number): S =>
  sections.findLast(({ origin }) => origin <= index)!;

/** Undefined past the end of the program. */
export const stepOf = (sections: readonly Section[], index: number): Step | undefined =>
  stepAt(sectionAt(sections, index), index);

/** The instructions of one group have the same heading. */
export function headingAt(sections: readonly Section[], index: number): string {
  const section = sectionAt(sections, index);
  const { path = [], line } = stepOf(sections, index) ?? {};
  // A listing that runs as it stands has no steps, and a heading over each of its lines would say nothing.
  if (section.name === "listing" && path.length === 0) return section.name;
  const table = section === sections.at(-1) ? [] : [`table ${section.name}`];
  return [...table, ...(line === undefined ? [] : [`line ${line}`]), ...path].join(" › ") || section.name;
}

/** Where the working base B is kept. A program that stays in base N has none. */
export const baseRegisterOf = ({ registerNames }: Pick<Image, "registerNames">): number | undefined =>
  [...registerNames].find(([, role]) => role === "B")?.[0];
