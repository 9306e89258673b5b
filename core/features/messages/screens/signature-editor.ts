import { type MciData, type MultiLineView, requireMultiLine } from '../../../engine/api.ts';
import { UserProperty } from '../../../engine/users/user-property.ts';
import { MessageScreen } from './message-screen.ts';

const FORM = 'edit';
/** In characters, unless the view has a `maxLength`. */
const MAX_SIGNATURE_LENGTH = 1000;

/** Edits the lines that close the caller's messages. */
export class SignatureEditor extends MessageScreen {
  override menuMethods = {
    saveChanges: async (): Promise<void> => {
      // The first line keeps its indent, which may be part of a drawing.
      const signature = this.#editor
        .getData()
        .trimEnd()
        .replace(/^\s*\n/, '');
      try {
        await this.caller.user.persistProperty(UserProperty.AutoSignature, signature || undefined);
      } catch {
        // The user's record has logged why.
        return this.tell('Your signature could not be stored.');
      }
      await this.prevMenu();
    },
  };

  override async mciReady(mciData: MciData): Promise<void> {
    await this.prepViewController(FORM, 0, mciData.menu);
    this.#editor.maxLength ||= MAX_SIGNATURE_LENGTH;
    this.#editor.setText(this.caller.user.getProperty(UserProperty.AutoSignature));
  }

  get #editor(): MultiLineView {
    return requireMultiLine(this, FORM, 1);
  }
}
