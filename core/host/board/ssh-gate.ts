// Who may come in over SSH. The second factor is asked later, on the caller's screen.
import { checkPassword, LOGIN_REFUSALS, type LoginRefusal } from '../../engine/menus/login.ts';
import type { Call } from '../../engine/servers/listener.ts';
import type { SshGate, SshVerdict } from '../../engine/servers/ssh-login.ts';
import type { Services } from '../../engine/session/services.ts';
import { standingRefusal } from '../../engine/users/revision.ts';
import { sshKeyOf } from '../../engine/users/ssh-key.ts';
import type { User } from '../../engine/users/user.ts';

function verdictFor(reason: LoginRefusal): SshVerdict<User> {
  return { ok: false, message: LOGIN_REFUSALS[reason], hangUp: reason !== 'invalid' && reason !== 'busy' };
}

function refuse({ log }: Services, reason: LoginRefusal, address: string): SshVerdict<User> {
  log.warn({ reason, address }, 'Login refused');
  return verdictFor(reason);
}

/** The account as it is now, if it may come in. A client can take minutes between its login and its shell. */
export async function recheckAccount(
  services: Services,
  user: User,
  address: string,
): Promise<SshVerdict<User>> {
  const refusal = await standingRefusal(services, user);
  const account = refusal ? undefined : await services.users.byId(user.userId);
  return account ? { ok: true, account } : refuse(services, refusal ?? 'disabled', address);
}

export function sshGate(services: Services, { isLocal, pass, socket }: Call): SshGate<User> {
  const applicantNames = (): readonly string[] => {
    const { general, users } = services.setup.config;
    return general.closedSystem ? [] : users.newUserNames;
  };
  const keyHolder = async (username: string, key: Buffer): Promise<User | undefined> => {
    const user = await services.users.byName(username);
    return user && sshKeyOf(user)?.blob.equals(key) ? user : undefined;
  };
  return {
    isApplicant: (username) => applicantNames().some((name) => name.toLowerCase() === username.toLowerCase()),
    maxAttempts: () => services.setup.config.users.failedLogin.disconnect,
    hint: () =>
      applicantNames()
        .slice(0, 1)
        .map((name) => `To apply for an account, call as "${name}".`)
        .join(''),
    async authenticate(username: string, password: string, address: string): Promise<SshVerdict<User>> {
      const result = await checkPassword(
        services,
        { address, isLocal, pass, log: services.log, hasGone: () => !socket.writable },
        username,
        password,
      );
      if (result.ok) return { ok: true, account: result.user };
      return result.reason === 'gone' ? { ok: false, message: '', hangUp: true } : verdictFor(result.reason);
    },
    keys: {
      isKeyOf: async (username, key) => (await keyHolder(username, key)) !== undefined,
      async authenticate(username: string, key: Buffer, address: string): Promise<SshVerdict<User>> {
        const user = await keyHolder(username, key);
        return user ? recheckAccount(services, user, address) : refuse(services, 'invalid', address);
      },
    },
  };
}
