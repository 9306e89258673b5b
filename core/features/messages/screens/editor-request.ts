import type { SentMessage } from '../access.ts';
import type { Addressee } from '../message.ts';

/** What a mod has the editor begin with. It is a class, as plain `extraArgs` may be what a caller typed in a form. */
export class EditorRequest {
  readonly addressee: Addressee | undefined;
  readonly subject: string;
  readonly body: string;
  /** The editor sets it. */
  sent: SentMessage | undefined;

  constructor(addressee: Addressee | undefined, subject: string, body: string) {
    this.addressee = addressee;
    this.subject = subject;
    this.body = body;
  }
}
