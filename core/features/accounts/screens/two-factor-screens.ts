// The screens that open over the second factor's menu. They need no art, so they work with any theme.
import type { Caller, ScreenModule, Ui } from '../../../engine/api.ts';
import { checkOwnCode } from '../../../engine/for-features.ts';
import { appSetup, type OtpKey } from '../../../engine/users/one-time-codes.ts';
import { enrol, lastCounterOf, otpKeyOf } from '../../../engine/users/second-factor.ts';
import { PANEL_WIDTH, Panel, type PanelLine, type PanelLook } from './panel.ts';
import { paintQrCode, QR_CAPACITY, QR_COLUMNS, QR_ROWS } from './qr-code.ts';

const BESIDE_QR_CODE = QR_COLUMNS + 4;

export class TwoFactorScreens {
  readonly #ui: Ui;
  readonly #caller: Caller;
  readonly #colors: Pick<PanelLook, 'accentColor' | 'frameColor'>;

  constructor(ui: Ui, { caller, menuConfig }: ScreenModule) {
    const { accentColor = '|11', frameColor = '|08' } = menuConfig.config;
    this.#ui = ui;
    this.#caller = caller;
    this.#colors = { accentColor: String(accentColor), frameColor: String(frameColor) };
  }

  /** Whether the caller has a code. Someone who finds a terminal left logged in has not. */
  askForProof(): Promise<boolean> {
    const panel = this.#alone('Is it you?', ['Type the code from your app,', 'or one of your backup codes.']);
    return panel.askForCode((code) => checkOwnCode(this.#caller, code));
  }

  /** Switches `key` on, once the caller has typed one of its codes. False if they give up. */
  async setUp(key: OtpKey): Promise<boolean> {
    const { user, board } = this.#caller;
    let backupCodes: string[] | undefined;
    const panel = await this.#withKey(key, -1, ['', 'Then type the code it shows.']);
    await panel.askForCode(async (code) => {
      backupCodes = await enrol(user, key, code, board.now());
      return backupCodes ? undefined : "That code is not right. Check your device's clock.";
    });
    if (!backupCodes) return false;
    this.#caller.log.info({ userId: user.userId }, 'Second factor switched on');
    await this.showBackupCodes(backupCodes);
    return true;
  }

  async showKey(): Promise<void> {
    const { user } = this.#caller;
    await (await this.#withKey(otpKeyOf(user), lastCounterOf(user), [])).waitForEnter();
  }

  showBackupCodes(codes: readonly string[]): Promise<void> {
    const pairs = codes.flatMap((code, index) =>
      index % 2 === 0 ? [{ strong: `  ${code}    ${codes[index + 1] ?? ''}` }] : [],
    );
    const advice = [
      'Each lets you in once, without',
      'your app. Write them down now:',
      'they are not shown again.',
    ];
    return this.#alone('Your backup codes', [...advice, '', ...pairs]).waitForEnter();
  }

  #alone(title: string, lines: readonly PanelLine[]): Panel {
    const { screen } = this.#ui;
    const row = Math.max(1, Math.floor((screen.height - lines.length - 8) / 2));
    const col = Math.max(1, Math.floor((screen.width - PANEL_WIDTH) / 2) + 1);
    screen.clear();
    return new Panel(this.#ui, { row, col, ...this.#colors }, title, lines);
  }

  async #withKey(key: OtpKey, lastUsed: number, ending: readonly string[]): Promise<Panel> {
    const { screen } = this.#ui;
    const { user, board } = this.#caller;
    const issuer = board.config.general.boardName;
    const setup = await appSetup(key, { account: user.username, issuer, longestUri: QR_CAPACITY }, lastUsed);
    if (!setup) return this.#alone('No key', ['The stored key is damaged.', 'Please set it up anew.']);
    const groups = setup.secret.replace(/.{4}(?!$)/g, '$& ').match(/.{1,20}/g) ?? [];
    const typing = [
      '',
      ...groups.map((group) => ({ strong: `  ${group}` })),
      '',
      `It is ${setup.settings}.`,
      ...ending,
    ];
    const title = 'Set up your app';
    if (!setup.uri || screen.height < QR_ROWS || screen.width < BESIDE_QR_CODE + PANEL_WIDTH)
      return this.#alone(title, ['Type this key into your', 'authenticator app:', ...typing]);
    screen.clear();
    await paintQrCode(screen, setup.uri);
    const lines = ['Scan this with an authenticator', 'app, or type in its key:', ...typing];
    return new Panel(this.#ui, { row: 3, col: BESIDE_QR_CODE, ...this.#colors }, title, lines);
  }
}
