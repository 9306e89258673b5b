import type { SampleCall } from '../../engine/feature/samples.ts';
import { TO_ALL } from './message.ts';
import type { Messages } from './open.ts';

/** Each caller but the sysop posts in every area, and mails the sysop. */
export async function postSamples({ base }: Messages, { user, sysop, says }: SampleCall): Promise<void> {
  if (user.userId === sysop.userId) return;
  const from = user.username;
  for (const { tag: areaTag, isPrivate } of base.catalog.areas.values()) {
    const addressee = isPrivate ? { to: sysop.username, toUserId: sysop.userId } : { to: TO_ALL };
    await base.post({ areaTag, ...addressee, from, subject: says, body: `${says}\n\n${from}` });
  }
}
