import type { BuiltInModule } from '../../../engine/feature/built-in-module.ts';
import { FIRST_VIEW_ONLY } from '../../../engine/feature/built-in-module.ts';
import { SshKeyConfig } from './ssh-key-config.ts';
import { TwoFactorConfig } from './two-factor-config.ts';

export const ACCOUNT_MODULES: Readonly<Record<string, BuiltInModule>> = {
  user_ssh_key_config: {
    ModuleClass: SshKeyConfig,
    about: "the caller's SSH public key",
    forms: { 0: { views: [2, 3] } },
    methods: ['saveKey', 'removeKey'],
  },
  user_2fa_otp_config: {
    ModuleClass: TwoFactorConfig,
    about: "the caller's second factor",
    forms: FIRST_VIEW_ONLY,
    methods: ['saveChanges', 'showQRCode', 'showSecret', 'showBackupCodes', 'generateNewBackupCodes'],
  },
};
