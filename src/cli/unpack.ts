/** A file's bytes as a stream, whether it is plain, gzipped, or a zip archive of one file as NOAA serves them. */
import { type FileHandle, open } from "node:fs/promises";
import { pipeline, type Readable, type Transform } from "node:stream";
import { crc32, createGunzip, createInflateRaw } from "node:zlib";
import { CommandError, explained } from "./failure.ts";

/** The offsets in this file are those of PKWARE's APPNOTE.TXT, section 4.3. */
const END_RECORD = "PK\x05\x06";
const END_RECORD_LENGTH = 22;
const LONGEST_COMMENT = 0xffff;
const DEFLATE = 8;
const ENCRYPTED = 1;
const SEE_ZIP64 = 0xffff_ffff;

async function bytesAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  return (await file.read(Buffer.alloc(length), 0, length, position)).buffer;
}

/** An error of either stream reaches whoever reads the result. */
function through(source: Readable, inflater: Transform): Readable {
  return pipeline(source, inflater, () => {});
}

/** Where the one file of an archive lies. Only the directory at the archive's end is sure to have its size and CRC. */
async function zipEntry(file: FileHandle, path: string): Promise<{ start: number; end: number; crc: number }> {
  const { size } = await file.stat();
  const tailLength = Math.min(size, END_RECORD_LENGTH + LONGEST_COMMENT);
  const tail = await bytesAt(file, size - tailLength, tailLength);
  const at = tail.lastIndexOf(END_RECORD, -END_RECORD_LENGTH);
  if (at < 0) throw new CommandError(`${path} is a zip archive that was cut short. Download it again.`);
  const count = tail.readUInt16LE(at + 10);
  if (count !== 1)
    throw new CommandError(`${path} is a zip archive of ${count} files, and not of one. Unpack it first.`);

  const entry = await bytesAt(file, tail.readUInt32LE(at + 16), 46);
  const [packed, offset] = [entry.readUInt32LE(20), entry.readUInt32LE(42)];
  if (entry.readUInt16LE(8) & ENCRYPTED || entry.readUInt16LE(10) !== DEFLATE || [packed, offset].includes(SEE_ZIP64)) {
    throw new CommandError(`${path} is a zip archive that is not packed as NOAA's are. Unpack it first.`);
  }
  const header = await bytesAt(file, offset, 30);
  const start = offset + header.length + header.readUInt16LE(26) + header.readUInt16LE(28);
  return { start, end: start + packed, crc: entry.readUInt32LE(16) };
}

async function* unzip(file: FileHandle, path: string): AsyncGenerator<Buffer> {
  const { start, end, crc } = await zipEntry(file, path);
  let sum = 0;
  for await (const chunk of through(file.createReadStream({ start, end }), createInflateRaw())) {
    sum = crc32(chunk, sum);
    yield chunk;
  }
  if (sum !== crc) throw new CommandError(`${path} is damaged (incorrect data check). Download it again.`);
}

/** The first bytes tell the packing, whatever the name. @throws CommandError */
export async function* unpack(path: string): AsyncGenerator<Buffer> {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    // A pipe cannot be read twice, so it is taken as plain.
    const signature = (await file.stat()).isFile() ? (await bytesAt(file, 0, 4)).toString("latin1") : "";
    if (signature === "PK\x03\x04") yield* unzip(file, path);
    else if (signature.startsWith("\x1f\x8b")) yield* through(file.createReadStream(), createGunzip());
    else yield* file.createReadStream();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code?.startsWith("Z_")) throw new CommandError(`${path} is damaged (${message}). Download it again.`);
    throw explained(error, `read ${path}`);
  } finally {
    await file?.close();
  }
}
