import { connect } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { boardAccessFor } from '../../../core/engine/session/board-access.ts';
import { startBoard, writeHomeBoard } from '../../support/board.ts';

const messageConferences = {
  local: {
    name: 'Local',
    desc: 'Talk of the town',
    areas: {
      general: { name: 'General' },
      general_test: { name: 'Tests' },
      staff: { name: 'Staff', acs: { read: 'GM[sysops]' } },
    },
  },
  other: { name: 'Other', areas: { far: { name: 'Far' }, near: { name: 'Near' } } },
};

export const writeGopherBoard = (settings = {}, files = {}, config = {}) => {
  const exposedConfAreas = { local: { include: ['*'], exclude: ['*_test'] } };
  const gopher = { enabled: true, address: '127.0.0.1', port: 0, exposedConfAreas, ...settings };
  return writeHomeBoard({ config: { messageConferences, contentServers: { gopher }, ...config }, files });
};

export async function startGopher(...description) {
  const running = await startBoard(writeGopherBoard(...description));
  const { messages } = boardAccessFor(running.board);
  const portOf = () => running.board.listeners.all.find(({ name }) => name === 'Gopher')?.port;
  const send = (request) => buffer(connect({ host: '127.0.0.1', port: portOf() }).end(request));
  const get = async (selector) => String(await send(`${selector}\r\n`));
  return {
    ...running,
    messages,
    portOf,
    send,
    get,
    /** The selectors that a menu links to. */
    links: async (selector) =>
      [...(await get(selector)).matchAll(/^[^i3\n].*?\t(.*?)\t/gm)].map(([, link]) => link),
    async post(areaTag, subject, body = 'Hello') {
      const { id } = await messages.post({ areaTag, from: 'Ada', subject, body });
      return (await messages.get(id)).uuid;
    },
  };
}
