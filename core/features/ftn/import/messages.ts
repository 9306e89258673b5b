// What ENiGMA½'s message base says of a message's life in FidoNet.
import type { MessageMeta, NetworkImport } from '../../messages/index.ts';
import { formatAddress } from '../address.ts';
import { findCharset, UTF8 } from '../packet/charset.ts';
import { namedCharset } from '../packet/charset-choice.ts';
import { authorAddress } from '../packet/decode.ts';
import { MAX_MSGID_BYTES } from '../tosser/limits.ts';

const first = (value: string | readonly string[] | undefined): string | undefined =>
  typeof value === 'string' ? value : value?.[0];

/** ENiGMA½ stores a MSGID decoded, and the tosser knows one by its bytes. */
function rawId({ FtnKludge: kludges }: MessageMeta, name: 'MSGID' | 'REPLY'): string | undefined {
  const id = first(kludges?.[name]);
  if (!id) return undefined;
  const labels = [kludges?.CHRS, kludges?.CODEPAGE].flatMap((value) => first(value) ?? []);
  const charset = namedCharset(labels) ?? findCharset('cp437');
  const raw = charset?.encode(id) ?? UTF8.encode(id);
  return raw && raw.length <= MAX_MSGID_BYTES ? raw : undefined;
}

export const FTN_IMPORT: NetworkImport = {
  scanner: 'ftn_bso',
  flavor: 'ftn',
  originOf(meta) {
    if (!meta.FtnKludge && !meta.FtnProperty) return undefined;
    const msgId = rawId(meta, 'MSGID');
    const author = authorAddress({ origin: first(meta.FtnProperty?.ftn_origin), msgId });
    return {
      networkId: msgId,
      replyToNetworkId: rawId(meta, 'REPLY'),
      fromAddress: author && formatAddress(author),
    };
  },
  // It is not new to its network. A first scan would pass over whatever has waited for more than a few days.
  async adoptArea(database, areaTag) {
    await database.run('INSERT INTO ftn_areas VALUES (?)', [areaTag]);
  },
};
