// What `import … from 'lightbar-bbs'` gives. Whatever is exported here has to keep working in every release.

export * from '../../engine/api.ts';
export { type Html, html } from '../../engine/servers/web/html.ts';
export type { EventContext, MciCodes, ModContext } from './mod-context.ts';
export type { WebReply, WebRequest, WebRoutes } from './web.ts';
