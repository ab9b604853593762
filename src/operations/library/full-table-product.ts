import { Cursor, Table } from "../../compiler/index.js";
import { Columns } from "../digits/columns.js";
import { productWidth } from "../numbers/natural.js";
import { BINARY } from "../operation.js";
import { productSize, repeat } from "../tables/base.js";
import { multiplesTable } from "../tables/patterns.js";
import type { PolynomialOperation } from "../theorems/more-preprocessing.js";

/** Schoolbook multiplication from the full N by N table, which takes O(N^2) to fill. */
export const fullTableProduct: PolynomialOperation = {
  name: "fullmult",
  operands: BINARY,
  summary: "x * y, from a full multiplication table",
  exponent: 2,
  resultWidth: ([x, y]) => productWidth(x, y),
  apply(code, { size, radix }, [x, y]) {
    const products = new Table({
      name: `FULL_PRODUCT_${radix.name}`,
      summary: "Both digits of x * y, for all digits x and y.",
      size: productSize(size, size),
      planes: ["LOW", "HIGH"].map((half) => `FULL_PRODUCT_${radix.name}_${half}`),
      fill(code, self) {
        const cursor = new Cursor(code, self);
        repeat(code, size.word(code), (factor) => {
          const [low, high] = [code.variable(0), code.variable(0)];
          repeat(code, size.word(code), () => {
            cursor.put(low.value, high.value);
            const [digit, carry] = radix.addition.split(code, code.add(low.value, factor));
            low.value = digit;
            code.increase(high, carry);
          });
        });
      },
    });
    const rowStarts = multiplesTable(radix.name, size, size);
    const columns = new Columns(code, radix, x.length + y.length);
    x.forEach((factor, i) => {
      const row = products.address(code, rowStarts.get(code, factor));
      y.forEach((digit, j) =>
        products.readRow(code, code.add(row, digit)).forEach((half, at) => columns.addDigit(i + j + at, half)),
      );
    });
    return columns.carry();
  },
};
