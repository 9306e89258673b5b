import { inspect } from 'node:util';
import { explainDiskFault } from '../../base/runtime/disk-faults.ts';
import { SysopError } from '../../base/runtime/errors.ts';

/** What a command that failed prints. Only a fault in the engine itself gets a stack. */
export function describeFailure(thrown: unknown): string {
  if (thrown instanceof SysopError) return thrown.message;
  const sentence = explainDiskFault(thrown) ?? explainDiskFault((thrown as Error | undefined)?.cause);
  if (sentence) return sentence;
  // The system's own message names the call, the file and the cause.
  return thrown instanceof Error && 'syscall' in thrown ? thrown.message : inspect(thrown);
}
