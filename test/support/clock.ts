/** A clock that moves only when something sleeps, and then at once. */
export function fakeClock(start: number) {
  let now = start;
  return {
    now: () => now,
    async sleep(milliseconds: number) {
      const until = now + milliseconds;
      await new Promise((next) => setTimeout(next, 1));
      now = Math.max(now, until);
    },
  };
}
