// Decides what becomes of each message of a packet. Nothing is written here.

import type { Checked } from '../../messages/index.ts';
import { PRIVATE_AREA } from '../../messages/index.ts';
import { type FtnAddress, formatAddress, parseAddress, sameAddress } from '../address.ts';
import type { FtnArea } from '../ftn-config.ts';
import { intlLine, withFittingFields, withVia } from '../packet/compose.ts';
import { kludgeValue, withoutRoute } from '../packet/control-lines.ts';
import { authorAddress, type DecodedMessage, decodeMessage, netmailAddresses } from '../packet/decode.ts';
import { MAX_NAME_BYTES, MAX_SUBJECT_BYTES, type PackedMessage } from '../packet/packet.ts';
import { PacketError } from '../packet/packet-error.ts';
import { nodeKey, parseNodeList } from '../packet/seen-by.ts';
import type { Source } from './admission.ts';
import { arrivingIn, usableId } from './arriving.ts';
import { digestOf, type OutgoingCopy } from './ledger.ts';
import { MAX_TEXT_BYTES } from './limits.ts';
import { quoted } from './reports.ts';
import { echoCopies, hopFor, isOurAddress, linksYetToSee, mailboxFor, networkOfOurPoint } from './routing.ts';
import type { Run } from './run.ts';

export interface SortedMessage {
  readonly packed: PackedMessage;
  /** What to store on this board. Netmail in transit has none. */
  readonly arriving?: Checked;
  /** Copies for other links, to be sent only if the message is new. */
  readonly copies?: readonly OutgoingCopy[];
  /** If mail with this digest has left the board, the message is a duplicate. */
  readonly digest?: string | undefined;
  /** What is odd about a message that is imported all the same. */
  readonly oddities?: readonly string[];
  /** Why it can be neither stored nor sent on. */
  readonly refusal?: string;
}

function odditiesOf({ writtenAt, unknownLabel, charset }: DecodedMessage): string[] {
  const oddities = writtenAt === undefined ? ['unreadable date, so dated on arrival'] : [];
  if (unknownLabel)
    oddities.push(`unknown charset ${quoted(unknownLabel)}, so read as ${charset.chrs.split(' ')[0]}`);
  return oddities;
}

function odditiesOfCopies({ from, to, subject }: PackedMessage): string[] {
  const fits = Math.max(from.length, to.length) <= MAX_NAME_BYTES && subject.length <= MAX_SUBJECT_BYTES;
  return fits ? [] : ['a name or the subject is too long for a packet, so sent on cut'];
}

export class Sorter {
  readonly #run: Run;
  readonly #source: Source;
  readonly #areas = new Map<string, FtnArea>();

  constructor(run: Run, source: Source) {
    this.#run = run;
    this.#source = source;
    // Two networks may each have an echo of one name. The network that the packet came in wins.
    for (const area of run.config.areas) {
      if (area.network === source.network || (this.#isLinkedTo(area) && !this.#areas.has(area.echoTag))) {
        this.#areas.set(area.echoTag, area);
      }
    }
  }

  /** Only netmail gives a promise. Throws `PacketError` for echomail from a link that is not proven. */
  sort(packed: PackedMessage): SortedMessage | Promise<SortedMessage> {
    if (packed.text.length + packed.subject.length + packed.from.length + packed.to.length > MAX_TEXT_BYTES) {
      return { packed, refusal: `larger than ${MAX_TEXT_BYTES.toLocaleString('en')} bytes` };
    }
    const message = decodeMessage(packed, this.#source.node.encoding);
    const { area } = message.parts;
    return area === undefined ? this.#netmail(message) : this.#echomail(message, area.toUpperCase());
  }

  #isLinkedTo({ uplinks }: FtnArea): boolean {
    return uplinks.some((link) => sameAddress(link, this.#source.address));
  }

  #echomail(message: DecodedMessage, echoTag: string): SortedMessage {
    const { address, network, isProven } = this.#source;
    if (!isProven) {
      throw new PacketError(
        `it holds echomail and came by the insecure inbound, and ${formatAddress(address)} has no packetPassword. Give the link one, or have the mailer deliver to paths.secInbound`,
      );
    }
    const { packed, parts } = message;
    const area = this.#areas.get(echoTag);
    if (!area) {
      const refusal = `unknown echo ${quoted(echoTag)}, not in messageNetworks.ftn.areas for ${network.name}`;
      return { packed, refusal };
    }

    const oddities = odditiesOf(message);
    if (!message.origin) oddities.push('no origin line');
    const isLinked = this.#isLinkedTo(area);
    if (!isLinked) oddities.push(`the link is not in the uplinks of ${area.areaTag}, so not sent on`);

    const author = authorAddress(message);
    const msgId = usableId(message.msgId);
    const key = msgId ?? digestOf(packed, parts, echoTag);
    const copies = isLinked && area.uplinks.length > 1 ? this.#copies(message, area, author) : [];
    if (copies.length > 0) oddities.push(...odditiesOfCopies(packed));
    return {
      packed,
      arriving: this.#run.messages.exchange.check(arrivingIn(area.areaTag, message, author, key)),
      copies,
      digest: msgId ? undefined : key,
      oddities,
    };
  }

  #copies(
    { packed, parts, charset }: DecodedMessage,
    area: FtnArea,
    author: FtnAddress | undefined,
  ): OutgoingCopy[] {
    const from = this.#source.address;
    const trail = { zone: from.zone, seenBy: parseNodeList(parts.seenBy), path: parseNodeList(parts.path) };
    if (from.point === 0) trail.seenBy.push(nodeKey(from));
    const others = area.uplinks.filter(
      (link) => !sameAddress(link, from) && !(author && sameAddress(link, author)),
    );
    const bare = withFittingFields({ ...packed, text: withoutRoute(packed.text) }, charset);
    return echoCopies(area, linksYetToSee(others, trail), trail, () => bare);
  }

  async #netmail(message: DecodedMessage): Promise<SortedMessage> {
    const { packed, parts } = message;
    const { address, network } = this.#source;
    const { from, to } = netmailAddresses(message, address.zone, network.address.zone);
    // Robots send several netmails under one MSGID, so the text counts too.
    const digest = digestOf(packed, parts, `${formatAddress(from)} ${formatAddress(to)} ${message.msgId}`);
    if (!isOurAddress(this.#run.config, to)) return { ...this.#inTransit(message, from, to), digest };

    const mailbox = await mailboxFor(this.#run, message.to);
    const oddities = mailbox.isKnown ? [] : [`no user ${quoted(message.to)}, so given to the sysop`];
    oddities.push(...odditiesOf(message));
    const arriving = arrivingIn(PRIVATE_AREA, message, from, digest, mailbox.id);
    return { packed, arriving: this.#run.messages.exchange.check(arriving), oddities };
  }

  #inTransit({ packed, parts, charset }: DecodedMessage, from: FtnAddress, to: FtnAddress): SortedMessage {
    const { config, clock } = this.#run;
    const refuse = (why: string): SortedMessage => ({
      packed,
      refusal: `netmail for ${formatAddress(to)}, ${why}`,
    });
    if (!this.#source.isProven && !networkOfOurPoint(config, to)) {
      return refuse('which is not relayed for a link that gave no password');
    }
    const hasBeenHere = parts.kludges.some(([name, value]) => {
      const via = /^via$/i.test(name) && parseAddress(value.split(' ', 1)[0] ?? '');
      return via && isOurAddress(config, via);
    });
    if (hasBeenHere) return refuse('in a loop: it has been through this board before');
    const hop = hopFor(config, to);
    if (typeof hop === 'string') return refuse(`but ${hop}`);
    if (sameAddress(hop.link, this.#source.address) && !sameAddress(hop.link, to)) {
      return refuse('whose route leads back to the link that it came from');
    }
    // The next packet's header may be of another zone, so the zones must be in the message.
    const text = kludgeValue(parts, 'INTL') ? packed.text : intlLine(from, to) + packed.text;
    const message = withVia(withFittingFields({ ...packed, text }, charset), hop.sender, clock.now());
    return { packed, oddities: odditiesOfCopies(packed), copies: [{ ...hop, isNetmail: true, message }] };
  }
}
