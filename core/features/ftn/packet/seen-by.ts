// The net/node lists of SEEN-BY and PATH lines (FTS-0004; the details are in FSC-0068).
import type { NetNode, RawText } from './packet.ts';

/** A net/node as one number, which sorts as SEEN-BY lines must. */
export type NodeKey = number;

const NODES_IN_A_NET = 0x10000;
const MAX_LINE_LENGTH = 79;
const ENTRY = /^(?:\d+:)?(?:(\d{1,5})\/)?(\d{1,5})(\.\d+)?$/;

export function nodeKey({ net, node }: NetNode): NodeKey {
  return net * NODES_IN_A_NET + node;
}

/** A node with no net is in the net before it. Points, and whatever is no address, are passed over. */
export function parseNodeList(lines: readonly RawText[]): NodeKey[] {
  const keys: NodeKey[] = [];
  let net = Number.NaN;
  for (const word of lines.join(' ').split(' ')) {
    const found = ENTRY.exec(word);
    if (!found) continue;
    if (found[1]) net = Number(found[1]);
    const node = Number(found[2]);
    const isPoint = Number(found[3] ?? 0) > 0;
    if (!isPoint && net < NODES_IN_A_NET && node < NODES_IN_A_NET) keys.push(nodeKey({ net, node }));
  }
  return keys;
}

function formatNodeList(tag: string, keys: readonly NodeKey[]): RawText {
  let text = '';
  let line = '';
  let lastNet = -1;
  for (const key of keys) {
    const [net, node] = [Math.floor(key / NODES_IN_A_NET), key % NODES_IN_A_NET];
    const entry = net === lastNet ? ` ${node}` : ` ${net}/${node}`;
    if (line && line.length + entry.length <= MAX_LINE_LENGTH) line += entry;
    else {
      if (line) text += `${line}\r`;
      line = `${tag} ${net}/${node}`;
    }
    lastNet = net;
  }
  return line ? `${text}${line}\r` : '';
}

/** The lines that end an echomail message. */
export function formatRoute(seenBy: Iterable<NodeKey>, path: readonly NodeKey[]): RawText {
  const sorted = [...new Set(seenBy)].sort((a, b) => a - b);
  return formatNodeList('SEEN-BY:', sorted) + formatNodeList('\x01PATH:', path);
}
