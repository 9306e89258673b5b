/** Makes each item while the one before is in use. That is how sorting keeps up with SQLite's thread. */
export async function* oneAhead<Item>(items: AsyncIterator<Item>): AsyncGenerator<Item> {
  let coming = items.next();
  try {
    for (let next = await coming; !next.done; next = await coming) {
      coming = items.next();
      // A failure is thrown in its turn, and is not unhandled until then.
      coming.catch(() => {});
      yield next.value;
    }
  } finally {
    await coming.catch(() => {});
  }
}
