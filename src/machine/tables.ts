/** Names for the cells of a RAM. Where a table lies is read from the registers that the program itself has set. */
import type { Image } from "./image.js";
import type { Ram } from "./ram.js";

/** One array of a table. */
export interface TableView {
  readonly name: string;
  /** The preprocessing section that fills it. */
  readonly section: string;
  readonly address: number;
  /** The RAM's own cells, not a copy. */
  readonly cells: Uint32Array | Float64Array;
}

/** `name[index]`. */
export interface TableCell {
  readonly name: string;
  readonly index: number;
}

/** The arrays that the preprocessing has placed so far. Ask again after it has gone on. */
export function tableViews(image: Pick<Image, "preprocessing">, { cells }: Ram): TableView[] {
  return image.preprocessing.flatMap(({ name: section, layout }) => {
    if (!layout || cells[layout.baseRegister] === 0 || cells[layout.lengthRegister] === 0) return [];
    const length = cells[layout.lengthRegister];
    return layout.planes.map((name, plane) => {
      const address = cells[layout.baseRegister] + plane * length;
      return { name, section, address, cells: cells.subarray(address, address + length) };
    });
  });
}

export function tableCellAt(views: readonly TableView[], address: number): TableCell | undefined {
  const view = views.find((view) => address >= view.address && address < view.address + view.cells.length);
  return view && { name: view.name, index: address - view.address };
}
