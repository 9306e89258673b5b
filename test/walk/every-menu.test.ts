import { expect, test } from 'vitest';
import { DEFAULT_MENUS } from '../../core/host/board/defaults.ts';
import { loadSetup } from '../../core/host/board/setup.ts';
import { CHECKOUT, copyShippedBoard } from '../support/board.ts';
import { eventually } from '../support/caller.ts';
import { judged } from '../support/mods.ts';
import { needPrograms } from '../support/programs.ts';
import { livedInBoard } from './lived-in-board.ts';

/** The keys that lead from the main menu to each menu, in an order in which each has something to show. */
const ROUTES = {
  ...{
    messages: 'm',
    newMessages: 'mn',
    messageList: 'ml',
    readMessage: 'ml{enter}',
    replyToMessage: 'ml{enter}r',
  },
  ...{
    postMessage: 'mp',
    foundMessages: 'mm',
    messageSearch: 'ms',
    changeArea: 'ma',
    areaArt: 'ma{end}{enter}',
  },
  ...{ changeConference: 'mc', scanAreas: 'mo', scanFloor: 'mof', scanDate: 'md', signature: 'mu' },
  ...{ mail: 'e', inbox: 'ei', writeMail: 'ew', feedback: 'ef' },
  ...{ files: 'f', newScanFileBaseList: 'fn', fileAreas: 'fb', fileBaseListEntries: 'fl', fileRating: 'flr' },
  ...{ fileSearch: 'fs', fileTransferProtocolSelection: 'flda', fileBaseDownloadManager: 'fd' },
  ...{
    fileBaseWebDownloadManager: 'fw',
    fileUpload: 'fu',
    fileFilters: 'ff',
    fileListChoice: 'fe',
    fileScanDate: 'fp',
  },
  ...{
    doors: 'd',
    oneliners: 'o',
    lastCallers: 'l',
    whosOnline: 'w',
    votingBooth: 'v',
    guestBook: 'b',
    classifieds: 'k',
    achievements: 'a',
  },
  ...{ community: 'c', rumours: 'cr', bbsList: 'cb', userList: 'cu', nodeMessage: 'cn', pageSysop: 'cp' },
  ...{ settings: 'y', userDetails: 'yd', userStatus: 'ya', sshKey: 'yk', twoFactor: 'yt' },
};
const SYSOP_ROUTES = { sysop: 's', wfc: 'sc', events: 'se' };

/** These come before the main menu, end the call, or pass in a moment, so the walk starts on each. */
const ENTERED_DIRECTLY = [
  ...['telnetConnected', 'sshConnected', 'sshConnectedNewUser', 'matrix', 'login', 'loginCode', 'apply'],
  ...['wrongPassword', 'alreadyOnline', 'notActivated', 'accountLocked', 'main', 'logoff', 'idleLogoff'],
  ...['newScan', 'myMessages', 'conferenceArt', 'fileScan', 'fileListExport', 'sysopChat', 'newUserForm'],
];
/** These give the line to another program. test/doors and test/transfer play the other end. */
const LENT = ['doorBlackout', 'sendFilesToUser', 'recvFilesFromUser'];

const UNFILLED = /%[A-Z]{2}\d|\{[a-zA-Z.]+[:!}]|undefined|NaN|\[object/;
// An editor is left through its own menu, a door by Q, the matrix by Goodbye.
const WAYS_OUT = ['{esc}', '{esc}', 'd', 'y', 'q', 'g', '{ctrl+x*8}', '{enter}'];

test('the walk covers every menu of the shipped board', () => {
  const walked = [...Object.keys({ ...ROUTES, ...SYSOP_ROUTES }), ...ENTERED_DIRECTLY, ...LENT];
  const own = Object.keys(loadSetup(CHECKOUT, {}).value.menus.menus);
  expect(walked.sort()).toEqual([...own, ...DEFAULT_MENUS.names('menus')].sort());
});

test.for(
  ['amber', 'glacier'].flatMap((theme) => [
    [theme, 'Bo'],
    [theme, 'Ada'],
  ]),
)(
  'in %s, each menu draws for %s, answers keys and can be left',
  { timeout: 120_000 },
  async ([theme, user], context) => {
    needPrograms(context, 'sz', 'rz');
    const board = await livedInBoard(copyShippedBoard(), { theme_id: theme });
    async function inspectAndLeave(caller, menu) {
      // A menu that is at work may draw again while the emulator reads.
      const screen = await eventually(async () => {
        const shown = await judged(caller);
        expect(shown.rows(), menu).toEqual(caller.rows);
        return shown;
      });
      expect(screen.text(), menu).not.toMatch(UNFILLED);
      const isThere = () => caller.isConnected && caller.menu === menu;
      if (isThere()) expect(screen.text(), menu).toMatch(/\w{4}/);
      for (const keys of WAYS_OUT) {
        if (isThere()) await caller.press(keys);
        if (isThere() && keys === '{enter}') await board.advance(5000);
      }
      expect(isThere(), `${menu} can be left`).toBe(false);
      expect(board.errors, menu).toEqual([]);
      await caller.hangUp();
    }

    for (const [menu, keys] of Object.entries({ ...ROUTES, ...(user === 'Ada' && SYSOP_ROUTES) })) {
      const caller = await board.call({ user, menu: 'main' });
      await caller.press(keys);
      await eventually(() => expect(caller.menu, caller.text).toBe(menu));
      await caller.settle();
      await inspectAndLeave(caller, menu);
    }
    for (const menu of ENTERED_DIRECTLY) await inspectAndLeave(await board.call({ user, menu }), menu);
  },
);
