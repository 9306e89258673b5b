import type { Services } from '../../engine/session/services.ts';
import { SYSOP_USER_ID } from '../../engine/users/user.ts';
import type { Alert, AlertChannel } from '../../scheduler/run/alerts.ts';
import { PRIVATE_AREA } from './conferences.ts';

/** Stands for the sysop, whatever their name. */
export const SYSOP_RECIPIENT = 'sysop';

/** Sends an alert as private mail. */
export function privateMailChannel(services: Pick<Services, 'users' | 'messages'>): AlertChannel {
  return {
    accepts: (recipient) => !recipient.includes('@'),
    async send({ to: name, subject, text }: Alert): Promise<void> {
      const { users, messages } = services;
      const user = await (name.toLowerCase() === SYSOP_RECIPIENT
        ? users.byId(SYSOP_USER_ID)
        : users.byName(name));
      if (!user) throw new Error(`There is no user "${name}"`);
      await messages.post({
        areaTag: PRIVATE_AREA,
        from: 'Scheduler',
        to: user.username,
        toUserId: user.userId,
        subject,
        body: text,
      });
    },
  };
}
