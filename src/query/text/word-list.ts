const SLOTS = 128;

function slotOf(text: string, from: number, to: number): number {
  return (31 * text.charCodeAt(from) + 7 * text.charCodeAt(to - 1) + to - from) % SLOTS;
}

/**
 * Finds a stretch of text among a few short ASCII words. A `Map` would need a copy of the stretch, and a search through
 * strings visits a place in memory for each, none of which stays in the processor's cache between two requests.
 */
export class WordList {
  /** For each word: its length, its place in the list, and its characters. */
  private readonly records: Uint8Array;
  /** By hash, where a word's record starts; 0 for none. A word whose slot is taken has the next free one. */
  private readonly slots = new Uint16Array(SLOTS);

  constructor(words: readonly string[]) {
    if (words.length >= SLOTS) throw new RangeError(`A WordList holds fewer than ${SLOTS} words.`);
    const records = [0];
    for (const [place, word] of words.entries()) {
      let slot = slotOf(word, 0, word.length);
      while (this.slots[slot] !== 0) slot = (slot + 1) % SLOTS;
      this.slots[slot] = records.length;
      records.push(word.length, place, ...Array.from(word, (char) => char.charCodeAt(0)));
    }
    this.records = Uint8Array.from(records);
  }

  /** The place in the list of `text.slice(from, to)`, or −1. */
  indexOf(text: string, from: number, to: number): number {
    const { records, slots } = this;
    if (from >= to) return -1;
    for (let slot = slotOf(text, from, to); slots[slot] !== 0; slot = (slot + 1) % SLOTS) {
      const start = slots[slot];
      if (records[start] !== to - from) continue;
      let at = from;
      while (at < to && text.charCodeAt(at) === records[start + 2 + at - from]) at++;
      if (at === to) return records[start + 1];
    }
    return -1;
  }
}
