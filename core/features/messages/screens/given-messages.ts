// The messages that one menu hands to the next in `extraArgs`.
import type { MessageAccess } from '../access.ts';
import { FolderList, IdList, type MessageList } from '../lists.ts';

/** The id in one of a mod's rows or messages. Nothing else in them is believed. */
export function messageIdOf(row: unknown): number | undefined {
  const id = Number(Object(row).messageId);
  return Number.isSafeInteger(id) && id > 0 ? id : undefined;
}

export function isGivenList(given: unknown): given is MessageList | readonly unknown[] {
  return Array.isArray(given) || given instanceof FolderList || given instanceof IdList;
}

/** A list from another built-in module as it is; a mod's rows as far as the caller may read them. */
export async function givenList(messages: MessageAccess, given: unknown): Promise<MessageList | undefined> {
  if (!isGivenList(given)) return undefined;
  return 'step' in given ? given : messages.listOf(given.flatMap((row) => messageIdOf(row) ?? []));
}

/** The marks that a mod has put on its rows, by message id. */
export function givenNewness(given: unknown): ReadonlyMap<number | undefined, boolean> {
  const rows: readonly unknown[] = Array.isArray(given) ? given : [];
  return new Map(
    rows.flatMap((row) => {
      const { isNew } = Object(row);
      return typeof isNew === 'boolean' ? [[messageIdOf(row), isNew] as const] : [];
    }),
  );
}
