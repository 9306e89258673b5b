import type { FeatureMethod } from '../../engine/feature/feature.ts';
import { describeFailedCall, type SessionResult } from './binkp/session-result.ts';
import { MailEvent, mailMethodOf } from './mail-events.ts';
import type { NetworkMail } from './network-mail.ts';

function failOn(failures: readonly string[]): void {
  if (failures.length > 0) throw new Error(failures.join('\n'));
}

/** A busy line counts too, so that the call is tried again. */
function failOnBadCalls(calls: readonly SessionResult[]): void {
  failOn(calls.filter(({ ok }) => !ok).map(describeFailedCall));
}

export const MAIL_METHODS: Readonly<Record<string, FeatureMethod<NetworkMail>>> = {
  [mailMethodOf(MailEvent.Import)]: async (mail, _, { signal }) => failOn((await mail.toss(signal)).failures),
  [mailMethodOf(MailEvent.Export)]: async (mail, _, { signal }) => failOn((await mail.scan(signal)).failures),
  [mailMethodOf(MailEvent.Deliver)]: async ({ mailer, tosser }) =>
    failOnBadCalls(await mailer.deliverWaiting(() => tosser.settled())),
  [mailMethodOf(MailEvent.Poll)]: async ({ mailer }) =>
    failOnBadCalls((await mailer.pollAll()).filter(({ busy }) => !busy)),
};
