import { html, type WebRoutes } from 'lightbar-bbs';
import { headlineOf, readAds, settingsOf } from './ads.ts';

const NEWEST = 100;

export const webRoutes: WebRoutes = {
  'GET /classifieds': async ({ board }) => {
    // Anyone can read a web page, so there is none until the sysop asks for it, and it names no advertiser.
    if (!settingsOf(board).isOnWeb) return undefined;
    const { boardName } = board.config.general;
    const ads = await readAds(board, 0, NEWEST);
    return html`<!doctype html>
      <meta name="viewport" content="width=device-width">
      <title>For sale on ${boardName}</title>
      <style>body { font: 1rem/1.5 monospace; max-width: 72ch; margin: 2rem auto; padding: 0 1rem }</style>
      <h1>For sale on ${boardName}</h1>
      <p>${ads.length > 0 ? html`<a href="/">Call the board</a> to answer an ad.` : 'There are no ads just now.'}</p>
      ${ads.map((ad) => html`<h2>${headlineOf(ad)}</h2><p style="white-space: pre-line">${ad.details}</p>`)}`;
  },
};
