import { moment } from '../../../base/runtime/moment.ts';
import { verbatim } from '../../../base/text/styled.ts';
import type { Values } from '../../../engine/api.ts';
import type { MessageHeader } from '../message.ts';
import type { MessageScreen } from './message-screen.ts';

/** What a list's `itemFormat` and the reader's labels can show of a message. */
export function messageFields(screen: MessageScreen, header: MessageHeader, timeFormat: string): Values {
  const area = screen.messages.area(header.areaTag);
  const noUser = screen.textSetting('localUserIdNotAvail') ?? 'N/A';
  const noAddress = screen.textSetting('remoteUserNotAvail') ?? 'N/A';
  const address = (text: string | undefined): unknown => (text ? verbatim(text) : noAddress);
  const ts = moment(header.writtenAt).format(timeFormat);
  return {
    messageId: header.id,
    messageUuid: verbatim(header.uuid),
    replyToMsgId: header.replyToId ?? 0,
    areaTag: header.areaTag,
    areaName: area?.name ?? '',
    confName: area?.conferenceName ?? '',
    subject: verbatim(header.subject),
    fromUserName: verbatim(header.from),
    toUserName: verbatim(header.to || (header.toAddress ?? '(Public)')),
    fromUserId: header.fromUserId ?? noUser,
    toUserId: header.toUserId ?? noUser,
    fromRemoteUser: address(header.fromAddress),
    toRemoteUser: address(header.toAddress),
    ts,
    modTimestamp: ts,
  };
}
