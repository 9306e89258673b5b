import { verbatim } from '../../../base/text/styled.ts';
import { type EditTextView, type FormData, type MciData, MenuModule } from '../../../engine/api.ts';
import { MAX_LINE_LENGTH } from '../../../engine/for-features.ts';
import { sshKeyOf, sshKeyProblem } from '../../../engine/users/ssh-key.ts';
import { UserProperty } from '../../../engine/users/user-property.ts';

const VIEW = { info: 1, publicKey: 2, submit: 3, status: 4 } as const;
const COMMENT_SHOWN = 50;

/** The one public key with which the caller can log in over SSH. */
export class SshKeyConfig extends MenuModule {
  override menuMethods = {
    saveKey: async ({ value }: FormData): Promise<void> =>
      this.#show(await this.#save(String(value.publicKey ?? '').trim())),
    removeKey: async (): Promise<void> => this.#show(await this.#remove()),
  };

  override async mciReady(mciData: MciData): Promise<void> {
    if (!this.client.user.isAuthenticated()) throw new Error('Only a caller who has logged in has a key');
    await this.standardMCIReadyHandler(mciData);
    await this.validateMCIByViewIds('menu', [VIEW.publicKey, VIEW.submit]);
    // A theme's limit would cut a long RSA key short.
    this.getView('menu', VIEW.publicKey)?.setPropertyValue('maxLength', MAX_LINE_LENGTH);
    this.#show('');
  }

  async #save(line: string): Promise<string> {
    const problem = await sshKeyProblem(line);
    if (problem) return problem;
    const { user, log } = this.client;
    await user.persistProperty(UserProperty.SSHPubKey, line);
    log.info({ userId: user.userId, fingerprint: sshKeyOf(user)?.fingerprint }, 'SSH key saved');
    return 'Saved. You can now log in over SSH with this key.';
  }

  async #remove(): Promise<string> {
    const { user, log } = this.client;
    if (!user.getProperty(UserProperty.SSHPubKey)) return 'There is no key to remove.';
    await user.removeProperty(UserProperty.SSHPubKey);
    log.info({ userId: user.userId }, 'SSH key removed');
    return 'Removed. Your password still works.';
  }

  #show(status: string): void {
    const key = sshKeyOf(this.client.user);
    const info = key
      ? [`Your key     ${key.type}`, `Fingerprint  ${key.fingerprint}`]
      : [
          'You have no key here yet, so SSH asks for your password.',
          'To add one, paste it below and choose to save.',
        ];
    if (key?.comment) info.push(`Comment      ${key.comment.slice(0, COMMENT_SHOWN)}`);
    this.setViewText('menu', VIEW.info, verbatim(info.join('\n')));
    this.setViewText('menu', VIEW.status, verbatim(status));
    this.getView<EditTextView>('menu', VIEW.publicKey)?.clearText?.();
    this.viewControllers.menu?.switchFocus(VIEW.publicKey);
  }
}
