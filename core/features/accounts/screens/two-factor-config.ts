import { member } from '../../../base/config/tree.ts';
import {
  FIRST_INFO_VIEW,
  type FormData,
  ListView,
  type MciData,
  type MenuModuleOptions,
  ScreenModule,
} from '../../../engine/api.ts';
import { hideFromWatchers } from '../../../engine/for-features.ts';
import { newOtpKey, OtpType } from '../../../engine/users/one-time-codes.ts';
import {
  backupCodesLeft,
  hasSecondFactor,
  otpKeyOf,
  removeSecondFactor,
  renewBackupCodes,
} from '../../../engine/users/second-factor.ts';
import { TwoFactorScreens } from './two-factor-screens.ts';

const VIEW = { enableToggle: 1, otpType: 2 } as const;
/** The order of the items of `otpType`. */
const TYPES: readonly string[] = [OtpType.time, OtpType.counter, OtpType.app];
const IS_OFF = 'The second factor is off.';
const UNCHANGED = 'Nothing has changed.';

/** Does something on screens of its own, and gives what the menu is to say afterwards. */
type Errand = (screens: TwoFactorScreens) => Promise<string>;

/** Switches the caller's second factor on and off. Once it is on, every change or look at the key takes a code. */
export class TwoFactorConfig extends ScreenModule {
  override menuMethods = {
    saveChanges: ({ value }: FormData, extraArgs: Readonly<Record<string, unknown>>): Promise<void> => {
      const { enableToggle, otpType } = { ...value, ...extraArgs };
      return enableToggle === 1 ? this.#switchOn(TYPES[Number(otpType)]) : this.#switchOff();
    },
    showQRCode: (): Promise<void> => this.#showKey(),
    showSecret: (): Promise<void> => this.#showKey(),
    showBackupCodes: (): void =>
      this.#say(
        this.#isOn
          ? `Backup codes left: ${backupCodesLeft(this.client.user)}. They are shown only when made.`
          : IS_OFF,
      ),
    generateNewBackupCodes: (): Promise<void> =>
      this.#runIfOn(async (screens) => {
        const { user, log } = this.client;
        const codes = await renewBackupCodes(user);
        log.info({ userId: user.userId }, 'New backup codes');
        await screens.showBackupCodes(codes);
        return 'Your earlier backup codes no longer work.';
      }),
  };

  constructor(options: MenuModuleOptions) {
    super(options);
    // Its secret and backup codes are as good as a password, and are not masked.
    hideFromWatchers(this.client, 'two-factor settings');
  }

  override async mciReady(mciData: MciData): Promise<void> {
    const { user, connection } = this.caller;
    if (!user.isAuthenticated()) throw new Error('Only a caller who has logged in has a second factor');
    await this.standardMCIReadyHandler(mciData);
    await this.validateMCIByViewIds('menu', VIEW.enableToggle);
    this.#choose(VIEW.otpType, 'otpType', Math.max(0, TYPES.indexOf(otpKeyOf(user).type)));
    const state = this.#isOn ? 'enabled' : 'disabled';
    const usual = this.#isOn
      ? 'Every login asks for a code.'
      : 'With a second factor, a stolen password is not enough.';
    const isExposed = !connection.isSecure && !connection.isLocal;
    this.#say(
      isExposed
        ? 'This line is not encrypted. If you can, do this over SSH.'
        : String(member(this.menuConfig.config.infoText, state) ?? usual),
    );
  }

  get #isOn(): boolean {
    return hasSecondFactor(this.client.user);
  }

  #choose(id: number, argName: string, index: number): void {
    const view = this.getView('menu', id);
    if (view instanceof ListView && view.submitArgName === argName) view.setFocusItemIndex(index);
  }

  #say(infoText: string): void {
    this.#choose(VIEW.enableToggle, 'enableToggle', Number(this.#isOn));
    this.updateCustomViewTextsWithFilter('menu', FIRST_INFO_VIEW, {
      infoText,
      status: this.#isOn ? 'on' : 'off',
      backupCodesLeft: this.#isOn ? backupCodesLeft(this.client.user) : 0,
    });
  }

  async #run(errand: Errand): Promise<void> {
    let outcome = UNCHANGED;
    await this.ui.popUp(async (popUp) => {
      const screens = new TwoFactorScreens(popUp, this);
      if (!this.#isOn || (await screens.askForProof())) outcome = await errand(screens);
    });
    this.#say(outcome);
  }

  async #runIfOn(errand: Errand): Promise<void> {
    if (this.#isOn) await this.#run(errand);
    else this.#say(IS_OFF);
  }

  #switchOn(chosen: string | undefined): Promise<void> {
    // Some apps ignore SHA-256 in a QR code, so a new time-based key is always of the kind that all can read.
    const type = chosen === OtpType.counter ? OtpType.counter : OtpType.app;
    return this.#run(async (screens) =>
      (await screens.setUp(await newOtpKey(type))) ? 'Done. Every login now asks for a code.' : UNCHANGED,
    );
  }

  #switchOff(): Promise<void> {
    return this.#runIfOn(async () => {
      const { user, log } = this.client;
      await removeSecondFactor(user);
      log.info({ userId: user.userId }, 'Second factor switched off');
      return IS_OFF;
    });
  }

  #showKey(): Promise<void> {
    return this.#runIfOn(async (screens) => {
      await screens.showKey();
      return '';
    });
  }
}
