import { closeSync, fstatSync, openSync, statSync, writeFileSync } from "node:fs";
import type { Encoded } from "../../formats/encode.ts";
import type { BatchFormat, Format } from "../../formats/format.ts";
import { CommandError, explained } from "../failure.ts";
import { followLinks, replaceFile } from "./replacement.ts";

/** Resolves when the bytes have been taken. */
export type Write = (bytes: Uint8Array) => Promise<void>;

/** Names for a file that is already open. The shell may be appending to it, so it must not be replaced. */
const DESCRIPTOR = /^\/(?:dev\/(?:stdout|stderr|fd\/\d+)|proc\/[^/]+\/fd\/\d+)$/;

export function isStandardOutput(path: string | undefined): path is undefined | "-" | "/dev/stdout" {
  return path === undefined || path === "-" || path === "/dev/stdout";
}

function toDescriptor(fd: number): Write {
  return async (bytes) => writeFileSync(fd, bytes);
}

function toStandardOutput(): Write {
  // For a file, Node's own stream overlooks a write that a full disk cuts short.
  if (fstatSync(1).isFile()) return toDescriptor(1);
  return (bytes) =>
    new Promise((resolve, reject) => {
      process.stdout.write(bytes, (error) => (error ? reject(error) : resolve()));
    });
}

async function toFile(path: string, produce: (write: Write) => Promise<void>): Promise<void> {
  if (path.endsWith("/")) throw new CommandError(`Cannot write ${path}: it is a folder.`);
  // This comes first because it also refuses a loop of links.
  const isDevice = statSync(path, { throwIfNoEntry: false })?.isFile() === false;
  const target = followLinks(path, DESCRIPTOR);
  if (!isDevice && !DESCRIPTOR.test(target)) return replaceFile(target, (fd) => produce(toDescriptor(fd)));
  const fd = openSync(path, "a");
  try {
    await produce(toDescriptor(fd));
  } finally {
    closeSync(fd);
  }
}

/** Has `produce` write to standard output, a device or a file. A file appears whole or not at all. */
export async function writeTo(
  path: string | undefined,
  format: BatchFormat | undefined,
  produce: (write: Write) => Promise<void>,
): Promise<void> {
  const standard = isStandardOutput(path);
  if (standard && format === "msgpack" && process.stdout.isTTY) {
    throw new CommandError("MessagePack is binary. Send it to a file or a pipe, not to the terminal.");
  }
  try {
    await (standard ? produce(toStandardOutput()) : toFile(path, produce));
  } catch (error) {
    throw explained(error, `write ${standard ? "the output" : path}`);
  }
}

export function writeWhole(path: string | undefined, format: Format | undefined, content: Encoded): Promise<void> {
  const bytes = typeof content === "string" ? Buffer.from(format === "json" ? `${content}\n` : content) : content;
  return writeTo(path, format, (write) => write(bytes));
}
