/** Enough bytes to tell every signature below, and UTF-16 without a byte-order mark. */
export const SIGNATURE_LENGTH = 6;

const UNPACK = "Unpack it first";
const EXPORT = "Save it as CSV";

/** Files that people take for CSV, by their first bytes. */
const SIGNATURES: readonly (readonly [start: string, kind: string, remedy: string])[] = [
  ["\x1f\x8b", "compressed with gzip", UNPACK],
  ["\x28\xb5\x2f\xfd", "compressed with Zstandard", UNPACK],
  ["\xfd7zXZ", "compressed with xz", UNPACK],
  ["BZh91A", "compressed with bzip2", UNPACK],
  ["7z\xbc\xaf", "a 7-Zip archive", UNPACK],
  ["PK\x03\x04", "a zip archive, or a workbook such as .xlsx or .ods", "Unpack it, or save the sheet as CSV"],
  ["\xd0\xcf\x11\xe0", "an Excel .xls workbook", EXPORT],
  ["PAR1\x15", "a Parquet file", EXPORT],
  ["%PDF-", "a PDF document", EXPORT],
  ["\x89PNG", "a PNG image", EXPORT],
  ["\xb5\x62", "a binary log of a u-blox receiver", "Process it with RTKLIB, and give the .pos solution"],
  ["\xff\xfe\0\0", "in UTF-32", "Save it as UTF-8"],
  ["\0\0\xfe\xff", "in UTF-32", "Save it as UTF-8"],
  ["\0\0", "binary data", EXPORT],
];

/** Why a file that starts with these bytes cannot be read, if it cannot. */
export function refusalOf(start: string): string | undefined {
  const found = SIGNATURES.find(([signature]) => start.startsWith(signature));
  return found && `The input is not text that can be read: it is ${found[1]}. ${found[2]}.`;
}

/** The encoding that a file's first bytes show: by a byte-order mark, or by the zeros of Latin letters in UTF-16. */
export function markedEncoding(start: string): "utf-8" | "utf-16le" | "utf-16be" | undefined {
  if (start.startsWith("\xef\xbb\xbf")) return "utf-8";
  if (start.startsWith("\xff\xfe") || (start[1] === "\0" && start[3] === "\0")) return "utf-16le";
  if (start.startsWith("\xfe\xff") || (start[0] === "\0" && start[2] === "\0")) return "utf-16be";
  return undefined;
}
