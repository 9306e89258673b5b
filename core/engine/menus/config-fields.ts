type Settings = Readonly<Record<string, unknown>>;

export type ConfigFields = Readonly<
  Record<string, 'string' | 'object' | 'array' | 'number' | ((key: string, config: Settings) => boolean)>
>;

const HAS_TYPE: Readonly<Record<string, (value: unknown) => boolean>> = {
  string: (value) => typeof value === 'string',
  object: (value) => typeof value === 'object' && value !== null,
  array: Array.isArray,
  number: (value) => !Number.isNaN(Number.parseFloat(String(value))),
};

export async function requireConfigFields(config: Settings, fields: ConfigFields): Promise<void> {
  for (const [key, wanted] of Object.entries(fields)) {
    if (typeof wanted === 'function' ? wanted(key, config) : HAS_TYPE[wanted]?.(config[key])) continue;
    const fault = typeof wanted === 'function' ? 'is not valid' : `must be set, and be of type ${wanted}`;
    throw new Error(`The menu's config.${key} ${fault}`);
  }
}
