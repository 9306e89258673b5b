// The shape of `fileBase` in config.hjson. A described key is one we act on.
import * as z from 'zod';
import { text, tolerated, wholeNumber } from '../../base/config/schema-parts.ts';

const MIB = 2 ** 20;

const bytes = wholeNumber(1, Number.MAX_SAFE_INTEGER);
const condition = (description: string): z.ZodOptional<z.ZodString> =>
  z.string().optional().describe(description);
const patterns = (description: string): z.ZodDefault<z.ZodArray<z.ZodString>> =>
  z.array(z.string()).default([]).describe(description);

export const fileAreaSchema = z.object({
  name: text.optional().describe('What lists call the area. Without it, its tag.'),
  desc: text.optional().describe('What lists say of it.'),
  sort: z
    .union([z.number(), z.string()])
    .optional()
    .describe('What to order areas by. Without it, the name.'),
  art: z.string().optional().describe('Art for show_art to display.'),
  storageTags: z
    .union([z.array(text), text])
    .default([])
    .describe('The folders that hold its files. Uploads go to the first.'),
  hashTags: z
    .union([z.array(text), text])
    .default([])
    .describe('Tags for each file that is added.'),
  acs: z
    .object({
      read: condition('Who may list its files. Without it, GM[users].'),
      write: condition('Who may upload. Without it, GM[sysops].'),
      download: condition('Who may download. Without it, GM[users].'),
    })
    .optional(),
  ...tolerated('default', 'areaTag'),
});

/** All but the areas and storage tags, which are judged one by one. */
export const fileSettingsSchema = z.object({
  areaStoragePrefix: z.string().default('file_base').describe('The folder that storage tags start from.'),
  storageTags: z.record(z.string(), z.unknown()).prefault({}),
  areas: z.record(z.string(), z.unknown()).prefault({}),
  maxDescFileByteSize: wholeNumber(0, MIB)
    .default(64 * 1024)
    .describe('A larger FILE_ID.DIZ is passed over.'),
  maxDescLongFileByteSize: wholeNumber(0, MIB)
    .default(512 * 1024)
    .describe('A larger NFO or README is passed over.'),
  fileNamePatterns: z
    .object({
      desc: patterns('More names of descriptions in an archive, as regular expressions.'),
      descLong: patterns('More names of long descriptions.'),
    })
    .prefault({}),
  yearEstPatterns: patterns('More ways to find the year in a description. The first group is the year.'),
  uploads: z
    .object({
      maxFileBytes: bytes.default(1024 * MIB).describe('The largest file that a caller may upload.'),
      maxBatchBytes: bytes.default(2048 * MIB).describe('The most that one upload may hold.'),
      maxFiles: wholeNumber(1, 1000).default(100).describe('The most files in one upload.'),
    })
    .prefault({}),
  web: z
    .object({
      expireMinutes: wholeNumber(1).default(1440).describe('How long a download link works.'),
      ...tolerated('path', 'routePath'),
    })
    .prefault({}),
});

export const fileBaseSchema = fileSettingsSchema.extend({
  storageTags: z
    .record(z.string(), text)
    .prefault({})
    .describe('Folders, by tag. One that ends in /* includes the folders inside it.'),
  areas: z.record(z.string(), fileAreaSchema).prefault({}).describe('File areas, by tag.'),
});
