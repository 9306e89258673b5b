import type { Queries } from '../../base/storage/database.ts';

/** Stored as text, so a number comes back as a string when the account is next loaded. */
export type PropertyValue = string | number;
/** A boolean becomes 1 or 0. Null and undefined remove the property. */
export type PropertyInput = PropertyValue | boolean | null | undefined;
/** Undefined marks a removal. */
export type PropertyChanges = ReadonlyMap<string, PropertyValue | undefined>;

const MAX_PROPERTY_NAME = 200;
const MAX_PROPERTY_VALUE = 1_000_000;

/** 0 for anything that does not start with a number. */
export function numberOf(value: PropertyValue | undefined): number {
  const number = typeof value === 'string' ? Number.parseFloat(value) : value;
  return number !== undefined && Number.isFinite(number) ? number : 0;
}

/** Throws unless the pair can be stored. Mods are not type-checked. The message leaves the value out. */
export function checkNameAndValue(name: string, value: PropertyValue): void {
  if (name.length === 0 || name.length > MAX_PROPERTY_NAME) {
    throw new RangeError(`The name of a stored value must have 1 to ${MAX_PROPERTY_NAME} characters`);
  }
  if (typeof value === 'string' ? value.length > MAX_PROPERTY_VALUE : !Number.isFinite(value)) {
    throw new RangeError(`"${name}" must be a number, or text of at most ${MAX_PROPERTY_VALUE} characters`);
  }
}

export function toChanges(values: Readonly<Record<string, PropertyInput>>): PropertyChanges {
  return new Map(
    Object.entries(values).map(([name, input]) => {
      const value = typeof input === 'boolean' ? Number(input) : (input ?? undefined);
      checkNameAndValue(name, value ?? '');
      return [name, value];
    }),
  );
}

/** Changes the properties in memory. */
export function applyChanges(properties: Record<string, PropertyValue>, changes: PropertyChanges): void {
  for (const [name, value] of changes) {
    if (value === undefined) delete properties[name];
    else properties[name] = value;
  }
}

export async function writeProperties(
  transaction: Queries,
  userId: number,
  changes: PropertyChanges,
): Promise<void> {
  for (const [name, value] of changes) {
    await (value === undefined
      ? transaction.run('DELETE FROM user_properties WHERE user_id = ? AND name = ?', [userId, name])
      : transaction.run('REPLACE INTO user_properties VALUES (?, ?, ?)', [userId, name, String(value)]));
  }
}

/** Adds to the stored number, which a copy of the account in memory may lag behind. Gives the sum. */
export async function addToProperty(
  transaction: Queries,
  userId: number,
  name: string,
  amount: number,
): Promise<number> {
  const row = await transaction.get<{ value: string }>(
    'SELECT value FROM user_properties WHERE user_id = ? AND name = ?',
    [userId, name],
  );
  const sum = numberOf(row?.value) + amount;
  await writeProperties(transaction, userId, toChanges({ [name]: sum }));
  return sum;
}
