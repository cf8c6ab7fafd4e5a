// Builds the three readers in docs/examples, each with a driver that speaks the same lines:
//   in:  FILE UNIX_MILLISECONDS ELEVATION AZIMUTH CLIMB
//   out: DELAY SIGMA MODEL, or "refused: " and the reader's message.
import { execFileSync } from "node:child_process";
import { join } from "node:path";

const EXAMPLES = join(import.meta.dirname, "../../docs/examples");
const STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow", "-Werror"];
const SANITIZERS = ["-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"];

export interface Question {
  /** In the folder that the readers were built in. */
  readonly file: string;
  readonly time: number;
  readonly elevation: number;
  readonly azimuth: number;
  readonly climb: number;
}

export interface Reader {
  readonly name: string;
  /** A line for each question. */
  ask(questions: readonly Question[]): string[];
}

export function buildReaders(folder: string): Reader[] {
  const env = { ...process.env, PYTHONPATH: EXAMPLES };
  const run = ([program, ...args]: readonly string[], input = ""): string =>
    execFileSync(program, args, { cwd: folder, env, input, encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 26 });
  const driver = (name: string): string => join(import.meta.dirname, name);

  run(["gcc", "-std=c99", "-O1", ...STRICT, ...SANITIZERS, "-I", EXAMPLES, driver("driver.c"), "-lm", "-o", "driver"]);
  run(["g++", "-std=c++11", ...STRICT, "-fsyntax-only", "-x", "c++", "-I", EXAMPLES, driver("driver.c")]);
  const kotlin = [join(EXAMPLES, "TropoSeries.kt"), driver("Driver.kt")];
  run(["kotlinc", "-Werror", ...kotlin, "-include-runtime", "-d", "driver.jar"]);

  const commands = {
    C: ["./driver"],
    Kotlin: ["java", "-jar", "driver.jar"],
    Python: ["python3", "-B", "-W", "error", driver("driver.py")],
  };
  return Object.entries(commands).map(([name, command]) => ({
    name,
    ask(questions) {
      const lines = questions.map((q) => `${q.file} ${q.time} ${q.elevation} ${q.azimuth} ${q.climb}\n`);
      return run(command, lines.join("")).trimEnd().split("\n");
    },
  }));
}
