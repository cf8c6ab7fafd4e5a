// What the HTTP service takes in one request. The page states them too.
export const MAX_ROWS = 50_000;
export const MAX_BODY_BYTES = 16 * 1024 * 1024;
/** A reply is held until the body has been read to its end, and must leave most of a Worker's 128 MB free. */
export const MAX_REPLY_BYTES = 40 * 1024 * 1024;
export const MAX_CELLS = 50_000;
