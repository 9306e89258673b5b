import { pickRandom } from '../../base/runtime/random.ts';
import { Pen } from '../../screen/terminal/pen.ts';
import type { FormData } from './form-data.ts';
import { logInWithCode, logInWithPassword } from './login.ts';
import type { Visit } from './visit.ts';

export interface SystemMethodInfo {
  readonly about: string;
  /** The `argName`s that its form has to supply. */
  readonly reads: readonly string[];
  /** Where the caller ends up. */
  readonly leadsTo: 'next' | 'previous' | 'same' | 'off';
}

interface SystemMethod extends SystemMethodInfo {
  run(visit: Visit, formData: FormData): Promise<void>;
}

const LOGOFF_DELAY_MS = 500;
const LINE_NOISE = [...'~{}^`#&*;±÷≈°√■¿¬½¼«»Ω¥£'];

async function logOff(visit: Visit): Promise<void> {
  await visit.sleep(LOGOFF_DELAY_MS);
  const { screen } = visit;
  const noise = Array.from({ length: 12 }, () => pickRandom(LINE_NOISE)).join('');
  if (screen.col > 1) screen.newLine();
  screen.paint(screen.row, 1, `${noise} NO CARRIER`, Pen.DEFAULT);
  screen.newLine();
  visit.session.end();
}

function goBack(visit: Visit, formData: FormData): Promise<void> {
  if (visit.module && formData.key?.name === 'return') visit.module.submitFormData = formData;
  return visit.stack.back(visit);
}

export const ENGINE_SYSTEM_METHODS: ReadonlyMap<string, SystemMethod> = new Map(
  Object.entries<SystemMethod>({
    login: {
      about: 'logs in, then follows `next`',
      reads: ['username', 'password'],
      leadsTo: 'next',
      run: (visit, { value }) =>
        logInWithPassword(visit, String(value.username ?? ''), String(value.password ?? '')),
    },
    login2FA_OTP: {
      about: 'checks a one-time code or a backup code, then follows `next`',
      reads: ['token'],
      leadsTo: 'next',
      run: (visit, { value }) => logInWithCode(visit, String(value.token ?? '')),
    },
    logoff: { about: 'hangs up, after half a second', reads: [], leadsTo: 'off', run: logOff },
    prevMenu: {
      about: "goes back; by Enter, the form's data is the menu's result",
      reads: [],
      leadsTo: 'previous',
      run: goBack,
    },
    nextMenu: {
      about: 'follows `next`, or goes back if there is none',
      reads: [],
      leadsTo: 'next',
      run: (visit) => visit.stack.next(visit),
    },
    setClientEncoding: {
      about: "sets the terminal's encoding, such as `utf-8` or `cp437`, then follows `next`",
      reads: ['encoding'],
      leadsTo: 'next',
      run(visit: Visit, { value }: FormData): Promise<void> {
        visit.session.line.setEncoding(String(value.encoding));
        return visit.stack.next(visit);
      },
    },
    optimizeDatabases: {
      about: "refreshes the databases' query statistics, then goes back",
      reads: [],
      leadsTo: 'previous',
      async run(visit: Visit): Promise<void> {
        await visit.session.services.storage.optimize();
        await visit.stack.back(visit);
      },
    },
  }),
);
