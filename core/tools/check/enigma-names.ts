// What ENiGMA½ has built in and Lightbar lacks, by feature.
import * as z from 'zod';
import { boardConfigSchema } from '../../host/board/config-schema.ts';

interface Feature {
  readonly modules?: readonly string[];
  readonly systemMethods?: readonly string[];
  /** Paths in config.hjson that ask for the feature by being true, or by holding anything. */
  readonly settings?: readonly string[];
}

const LACKING: Readonly<Record<string, Feature>> = {
  'top-ten lists': { modules: ['top_x'] },
  'feedback before login': { modules: ['pre_auth_feedback'] },
  'password reset by e-mail': { systemMethods: ['sendForgotPasswordEmail'] },
  'QWK packets': { modules: ['message_base_qwk_export'], settings: ['messageNetworks.qwk.areas'] },
  'a BinkP poll from a menu': { modules: ['binkp_poll', 'binkp/binkp_poll_module'] },
  'emulated doors': {
    modules: ['v86_door', 'v86_door/v86_door', 'zmachine_door', 'zmachine_door/zmachine_door'],
  },
  'door servers': { modules: ['bbs_link', 'door_party', 'exodus', 'goldmine', 'archaicnet', 'combatnet'] },
  'MRC chat': { modules: ['mrc'], settings: ['chatServers.mrc.enabled'] },
  ActivityPub: {
    modules: [
      'user_config',
      'actor_search',
      'ap_search',
      'social_manager',
      'activity_pub_msg_list',
      'activity_pub_msg_viewer',
    ].map((name) => `activitypub/${name}`),
    settings: ['activityPub', 'webFinger', 'nodeInfo2'].map(
      (handler) => `contentServers.web.handlers.${handler}.enabled`,
    ),
  },
  'a REST API': { settings: ['contentServers.web.handlers.restApi.enabled'] },
  'a web server': { settings: ['contentServers.web.http.enabled', 'contentServers.web.https.enabled'] },
  'an NNTP server': { settings: ['contentServers.nntp.nntp.enabled', 'contentServers.nntp.nntps.enabled'] },
};

function featuresBy(kind: keyof Feature): ReadonlyMap<string, string> {
  return new Map(
    Object.entries(LACKING).flatMap(([feature, names]) =>
      (names[kind] ?? []).map((name) => [name, feature] as const),
    ),
  );
}

/** A key that is only tolerated does not count. */
function isDeclared(schema: unknown, path: readonly string[]): boolean {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault)
    return isDeclared(schema.unwrap(), path);
  const [key, ...rest] = path;
  if (key === undefined) return schema !== undefined && !(schema instanceof z.ZodUnknown);
  return schema instanceof z.ZodObject && isDeclared(schema.shape[key], rest);
}

// Each gives the feature that a name belongs to.
export const LACKING_MODULES = featuresBy('modules');
export const LACKING_METHODS = featuresBy('systemMethods');

/** By lacking module, the menus that ENiGMA½'s opens, so that a board from there is not told to remove them. */
export const MENUS_OF_LACKING: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    message_base_qwk_export: ['qwkExportNoResults'],
    'activitypub/ap_search': ['activityPubMsgViewer'],
    'activitypub/social_manager': ['activityPubCompose', 'activityPubActorSearch'],
    'activitypub/activity_pub_msg_list': ['activityPubCompose', 'activityPubThread', 'activityPubMsgViewer'],
    'activitypub/activity_pub_msg_viewer': ['activityPubCompose'],
  }),
);

/** One that a feature's `config` has come to declare is lacking no longer. */
export const LACKING_SETTINGS: ReadonlyMap<string, string> = new Map(
  [...featuresBy('settings')].filter(([name]) => !isDeclared(boardConfigSchema, name.split('.'))),
);
