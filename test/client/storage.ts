/** Asynchronous, like React Native's AsyncStorage. */
export function memoryStorage(entries = []) {
  const items = new Map(entries);
  return {
    items,
    getItem: async (key) => items.get(key) ?? null,
    setItem: async (key, value) => void items.set(key, value),
  };
}
