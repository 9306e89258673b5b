import type { DefaultNames } from '../../../engine/config/default-menus.ts';
import type { BuiltInModule } from '../../../engine/feature/built-in-module.ts';
import { FIRST_VIEW_ONLY } from '../../../engine/feature/built-in-module.ts';
import type { FeatureContext } from '../../../engine/feature/context.ts';

export const ACCOUNT_MODULES: Readonly<Record<string, BuiltInModule<FeatureContext>>> = {
  nua: {
    load: async () => (await import('./nua.ts')).NewUserApplication,
    about: 'the new user application',
    forms: { 0: { views: [1, 9, 10, 11] } },
    methods: ['validatePassConfirmMatch', 'submitApplication'],
  },
  user_config: {
    load: async () => (await import('./user-config.ts')).UserConfig,
    about: "the caller's details, theme and password",
    forms: { 0: { views: [25] } },
    methods: ['validateEmailAvail', 'validatePassword', 'validatePassConfirmMatch', 'saveChanges'],
  },
  user_list: {
    load: async () => (await import('./user-list.ts')).UserList,
    about: 'every account',
    forms: FIRST_VIEW_ONLY,
    methods: [],
  },
  user_ssh_key_config: {
    load: async () => (await import('./ssh-key-config.ts')).SshKeyConfig,
    about: "the caller's SSH public key",
    forms: { 0: { views: [2, 3] } },
    methods: ['saveKey', 'removeKey'],
  },
  user_2fa_otp_config: {
    load: async () => (await import('./two-factor-config.ts')).TwoFactorConfig,
    about: "the caller's second factor",
    mayOpen: ['userTwoFactorAuthOTPConfigShowDetails'],
    forms: FIRST_VIEW_ONLY,
    methods: ['saveChanges', 'showQRCode', 'showSecret', 'showBackupCodes', 'generateNewBackupCodes'],
  },
};

export const ACCOUNT_DEFAULTS: DefaultNames = {
  menus: ['settings', 'userDetails', 'sshKey', 'twoFactor', 'userList', 'newUserForm'],
};
