// A page is read and put into JSON at one go, while callers wait.
const FILES_PER_PAGE = 250;

export function* inPages<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let start = 0; start < items.length; start += FILES_PER_PAGE)
    yield items.slice(start, start + FILES_PER_PAGE);
}
