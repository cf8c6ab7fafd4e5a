import { statSync } from "node:fs";
import { CommandError, explained } from "../failure.ts";

/** By identity, so that a link or another spelling of the path is caught too. */
export function refuseToReplaceInput(output: string, inputs: readonly string[]): void {
  const identify = (path: string, action: string): string | undefined => {
    try {
      const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
      return stats && `${stats.dev}:${stats.ino}`;
    } catch (error) {
      throw explained(error, `${action} ${path}`);
    }
  };
  const target = identify(output, "write");
  const input = target && inputs.find((path) => identify(path, "read") === target);
  if (input) throw new CommandError(`--output would replace ${input}, which is an input.`);
}
