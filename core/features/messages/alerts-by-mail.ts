import { SYSOP_RECIPIENT, SYSOP_USER_ID } from '../../engine/users/user.ts';
import type { Users } from '../../engine/users/users.ts';
import type { Alert, AlertChannel } from '../../scheduler/run/alerts.ts';
import { PRIVATE_AREA } from './conferences.ts';
import type { MessageBase } from './message-base.ts';

/** Sends an alert as private mail. */
export function privateMailChannel(users: Users, messages: MessageBase): AlertChannel {
  return {
    accepts: (recipient) => !recipient.includes('@'),
    async send({ to: name, subject, text }: Alert): Promise<void> {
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
