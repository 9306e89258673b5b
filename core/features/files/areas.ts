import { checkAcs } from '../../base/acs/acs.ts';
import { type Clearance, UNRESTRICTED } from '../../base/acs/clearance.ts';
import { suggestOr } from '../../base/config/suggest.ts';

export interface StorageLocation {
  readonly tag: string;
  /** Absolute. It is made when the first file goes there. */
  readonly folder: string;
  /** Whether a scan goes into the folders inside it. */
  readonly isRecursive: boolean;
}

export type FileRight = 'read' | 'write' | 'download';

export interface FileArea {
  readonly tag: string;
  readonly name: string;
  readonly desc: string;
  readonly sort: string;
  /** Uploads go to the first. */
  readonly storage: readonly [StorageLocation, ...StorageLocation[]];
  /** Given to each file that is added. */
  readonly tags: readonly string[];
  readonly acs: Readonly<Record<FileRight, string>>;
}

/** Every right needs `read` too. */
export function allows({ acs }: FileArea, right: FileRight, clearance: Clearance): boolean {
  if (clearance === UNRESTRICTED) return true;
  return checkAcs(acs.read, clearance) && (right === 'read' || checkAcs(acs[right], clearance));
}

export function unknownFileAreaText(areas: ReadonlyMap<string, FileArea>, tag: string): string {
  const shown = tag.slice(0, 100);
  const advice = suggestOr(shown, areas.keys(), 'Areas are listed under fileBase.areas.');
  return `There is no file area ${JSON.stringify(shown)}. ${advice}`;
}
