export const MOST_ROWS = 50_000;
export const MOST_BODY_BYTES = 16 * 1024 * 1024;
/** A reply is held until the body has been read to its end, and must leave most of a Worker's 128 MB free. */
export const MOST_REPLY_BYTES = 40 * 1024 * 1024;
export const MOST_CELLS = 50_000;
/** The period of the rate limit in wrangler.toml. */
export const RETRY_AFTER_SECONDS = 10;
