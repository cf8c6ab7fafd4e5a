import { QueryError } from "../../src/index.ts";

/** The faults with which a call is refused. It fails the test if the call is not refused. */
export function faultsOf(call) {
  try {
    call();
  } catch (error) {
    if (error instanceof QueryError) return error.errors;
    throw error;
  }
  throw new Error("The call was not refused.");
}

/** A row of the 1974 vectors as a query: its other columns start with "expected". */
export function queryOf(row) {
  return Object.fromEntries(Object.entries(row).filter(([name]) => !name.startsWith("expected")));
}
