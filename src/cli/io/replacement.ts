import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";

const SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP"];

/** The file that a path leads to, even if it does not exist yet: a link is written through, not replaced. */
export function followLinks(path: string, stopAt?: RegExp): string {
  if (stopAt?.test(path) || !fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(fs.realpathSync.native(dirname(path)), fs.readlinkSync(path)), stopAt);
}

function copyPermissions(fd: number, { uid, gid, mode }: fs.Stats): void {
  try {
    fs.fchownSync(fd, process.getuid?.() === 0 ? uid : -1, gid);
  } catch {
    // Only a member of a group may give a file to it. The new file is then the writer's own.
  }
  fs.fchmodSync(fd, mode & 0o777);
}

/** Has `fill` write a new file beside `target`, which it replaces in one step. On any failure `target` is untouched. */
export async function replaceFile(target: string, fill: (fd: number) => Promise<void>): Promise<void> {
  const old = fs.statSync(target, { throwIfNoEntry: false });
  // A rename would replace a read-only file without asking.
  if (old) fs.accessSync(target, fs.constants.W_OK);
  const temporary = join(fs.realpathSync.native(dirname(target)), `.tropo-${randomUUID()}.tmp`);

  function cleanUp(): void {
    fs.rmSync(temporary, { force: true });
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
  function interrupt(signal: NodeJS.Signals): void {
    cleanUp();
    // Dying of the signal, not exiting, tells a calling shell script to stop too.
    process.kill(process.pid, signal);
  }

  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    const fd = fs.openSync(temporary, "wx", old ? 0o600 : 0o666);
    try {
      if (old) copyPermissions(fd, old);
      await fill(fd);
      fs.fsyncSync(fd);
    } finally {
      fs.closeSync(fd);
    }
    // Ctrl-C also ends the program that feeds a pipe. Its signal must be heard before that end passes for the input's.
    await new Promise((next) => setTimeout(next, 1));
    await new Promise(setImmediate);
    fs.renameSync(temporary, target);
  } finally {
    cleanUp();
  }
}
