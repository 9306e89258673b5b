/** An archive or a member that cannot be read. The message is a clause, such as "it is encrypted". */
export class ZipError extends Error {
  override readonly name: string = 'ZipError';
}
