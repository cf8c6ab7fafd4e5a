import { fieldName, readFieldOf } from "../../src/forecast/gfs/fields.ts";

/** Changes the values of the fields whose names, such as "RH at 500 mb", match. */
export function changeFields(fields, names, change) {
  return fields.map((field) => {
    const known = readFieldOf(field);
    if (!known || !names.test(fieldName(known))) return field;
    return { ...field, decode: () => change(field.decode(), field.grid, field) };
  });
}

/** North for south. */
export const flipped = (values, { rows, columns }) =>
  values.map((_, i) => values[(rows - 1 - Math.floor(i / columns)) * columns + (i % columns)]);

/** By half of each row. */
export const shifted = (values, { columns }) =>
  values.map((_, i) => values[i - (i % columns) + (((i % columns) + (columns >> 1)) % columns)]);
