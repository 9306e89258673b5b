import { hostname } from 'node:os';
import { SECOND } from '../../base/runtime/durations.ts';
import type { EmailSettings } from '../plan.ts';
import type { Alert, AlertChannel } from './alerts.ts';

// nodemailer would wait for minutes, and hold up the alerts behind.
const TIMEOUTS = { connectionTimeout: 15 * SECOND, greetingTimeout: 15 * SECOND, socketTimeout: 30 * SECOND };

export const isEmailAddress = (recipient: string): boolean => /^[^\p{Cc}]*[^\s@]@[^\s@]+$/u.test(recipient);

export function emailChannel({ transport, from }: EmailSettings): AlertChannel {
  return {
    accepts: isEmailAddress,
    async send({ to, subject, text }: Alert): Promise<void> {
      const { createTransport } = await import('nodemailer');
      const own = typeof transport === 'string' ? { url: transport } : structuredClone(transport);
      const mailer = createTransport({ ...TIMEOUTS, ...own });
      try {
        // RFC 3834: an out-of-office reply would reach nobody.
        const headers = { 'Auto-Submitted': 'auto-generated' };
        await mailer.sendMail({
          from: from ?? `lightbar@${hostname()}`,
          to,
          subject,
          text,
          headers,
        });
      } finally {
        mailer.close();
      }
    },
  };
}
