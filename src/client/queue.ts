import { unlessAborted } from "./abort.ts";

/** Runs tasks one after another, whether or not the last one failed. */
export class Queue {
  private last: Promise<unknown> = Promise.resolve();

  /** The signal ends the caller's wait, and not the task's turn. */
  run<T>(task: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    const turn = this.last.then(task);
    // The result is left out, so that an idle queue keeps nothing alive.
    this.last = turn.then(
      () => {},
      () => {},
    );
    return unlessAborted(turn, signal);
  }
}
